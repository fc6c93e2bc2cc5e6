//! `report`, and the page as Chromium shows it.

use crate::*;
use serde_json::json;
use std::os::unix::fs::MetadataExt;
use tempfile::{TempDir, tempdir};

const HOSTILE: &str = "</pre><script>document.title='run'</script><b id=injected>&amp; \u{1b}\"";

/// Results with a pass that left pictures, a failure with hostile text, and mutants.
fn mixed_results() -> TempDir {
    let dir = tempdir().unwrap();
    neckboard(dir.path(), "run smoke --out shard", "").passed();
    let mut saved = results(&dir.path().join("shard"));
    let run = saved["runs"].as_array_mut().unwrap().iter_mut().find(|run| run["chip"] == "lm1269").unwrap();
    (run["passed"], run["failure"], run["files"]) =
        (false.into(), format!("FAIL\n{HOSTILE}").into(), json!(["javascript:a b.gtkw", "../secret.png"]));
    std::fs::write(dir.path().join("shard/javascript:a b.gtkw"), "").unwrap();
    std::fs::write(dir.path().join("shard/results.json"), saved.to_string()).unwrap();

    let mutant = |status: &str, line: u32| json!({"chip": "lm1229", "source": format!("rtl/x.sv:{line}"), "change": HOSTILE, "status": status});
    let mutants = json!({"version": 1, "seed": 9, "mutants": [mutant("killed", 1), mutant("survived", 2), mutant("equivalent", 3), mutant("killed", 4)]});
    std::fs::create_dir(dir.path().join("out")).unwrap();
    std::fs::write(dir.path().join("out/mutants.json"), mutants.to_string()).unwrap();
    assert_eq!(neckboard(dir.path(), "merge shard --out out", "").status, 1);
    dir
}

/// Opens a copy of the page, alone in a folder, and evaluates `expression` once it has loaded.
fn in_chromium(page: &Path, expression: &str) -> Value {
    let dir = tempdir().unwrap();
    let probe = format!(
        "<script>onload = () => document.body.textContent = '@@' + encodeURIComponent(JSON.stringify({expression})) + '@@'</script>"
    );
    std::fs::write(dir.path().join("page.html"), std::fs::read_to_string(page).unwrap() + &probe).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium
        .args(["--disable-component-update", "--disable-sync", "--dump-dom"])
        .arg(format!("--user-data-dir={}", dir.path().join("profile").display()));
    // Its sandbox does not start for root.
    chromium.args((dir.path().metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    let output = chromium
        .arg(format!("file://{}", dir.path().join("page.html").display()))
        .output()
        .expect("Chromium is needed: sudo apt-get install chromium");
    let dom = String::from_utf8(output.stdout).unwrap();
    let mut parts =
        dom.split("@@").nth(1).unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).split('%');
    let mut json = Vec::from(parts.next().unwrap());
    parts.for_each(|part| {
        json.extend([u8::from_str_radix(&part[..2], 16).unwrap()].iter().chain(&part.as_bytes()[2..]))
    });
    serde_json::from_slice(&json).unwrap()
}

#[test]
fn the_page_stands_alone_and_users_text_stays_text() {
    let dir = mixed_results();
    let expression = "(all => ({
        title: document.title,
        sections: all('h2').map(e => e.textContent),
        failure: all('pre')[0].textContent,
        links: all('#Failures a').map(e => e.getAttribute('href')),
        injected: all('#injected').length,
        pictures: all('img').map(e => e.naturalWidth),
        survivors: all('#Mutants td code').map(e => e.textContent),
        score: all('#Mutants p')[0].textContent,
        untriggered: all('#Coverage p.bad').some(e => e.textContent.includes('xray_stops_hdrive never triggered')),
        hole: all('#Coverage td code').some(e => e.textContent == 'osd/bar/31'),
        met: all('#Testplan tr').filter(e => e.textContent.includes('answers at 0xdc, and cannot be read')).map(e => e.cells[0].textContent),
        fetched: performance.getEntriesByType('resource').length,
    }))(selector => [...document.querySelectorAll(selector)])";
    let expected = json!({
        "title": "neckboard: 4 passed, 1 failed",
        "sections": ["Failures", "Results", "Testplan", "Coverage", "Mutants", "Pictures"],
        "failure": format!("FAIL\n{HOSTILE}"),
        "links": ["javascript%3Aa%20b.gtkw"],
        "injected": 0,
        "pictures": [704],
        "survivors": ["rtl/x.sv:2"],
        "score": "Seed 9: 66.6 % killed (2 of 3); 50.0 % counting the 1 proved equivalent. These survived:",
        "untriggered": true,
        "hole": true,
        "met": ["yes"],
        "fetched": 0,
    });
    assert_eq!(in_chromium(&dir.path().join("out/report.html"), expression), expected);
}

#[test]
fn users_text_stays_text_in_junit_xml() {
    let junit = std::fs::read_to_string(mixed_results().path().join("out/junit.xml")).unwrap();
    assert!(junit.contains("FAIL\n&lt;/pre&gt;&lt;script&gt;") && junit.contains("&amp;amp; \u{fffd}"), "{junit}");
    assert!(!junit.contains("<script") && !junit.contains('\u{1b}'));
}

#[test]
fn coverage_below_a_goal_or_not_measured_fails() {
    let dir = tempdir().unwrap();
    neckboard(dir.path(), "run --chip lm1279 --out all", "").passed();
    neckboard(dir.path(), "report all --min-functional 100", "").passed();
    neckboard(dir.path(), "run lm1279::smoke --out some", "").passed();
    let short = neckboard(dir.path(), "report some --min-functional 100", "");
    assert!(
        short.status == 1
            && short.stdout.contains("FAIL lm1279: functional coverage is")
            && short.stdout.contains("  video/comparators/7\n"),
        "{}",
        short.stdout
    );

    let mut saved = results(&dir.path().join("all"));
    saved.as_object_mut().unwrap().remove("code_coverage");
    std::fs::write(dir.path().join("all/results.json"), saved.to_string()).unwrap();
    let unmeasured = neckboard(dir.path(), "report all --min-line 1", "");
    assert!(unmeasured.status == 1 && unmeasured.stdout.contains("FAIL line coverage was not measured"));
}

#[test]
fn code_coverage_is_scored_with_its_waivers_and_exported_as_lcov() {
    let dir = tempdir().unwrap();
    neckboard(dir.path(), "run lm1269::smoke", "").passed();
    let mut saved = results(&dir.path().join("out"));
    saved["code_coverage"] = json!({"lm1269": {
        "line|rtl/a.sv|7|top.u_one.if@3": 5, "line|rtl/a.sv|7|top.u_two.if@3": 1, "line|rtl/a.sv|7|top.u_one.else@4": 0,
        "line|rtl/a.sv|8|top.u_one.if@5": 0, "line|rtl/a.sv|8|top.u_one.else@6": 0,
        "toggle|rtl/a.sv|2|top.regs.rsv00": 0, "toggle|rtl/a.sv|2|top.clk_i": 9,
    }});
    std::fs::write(dir.path().join("out/results.json"), saved.to_string()).unwrap();

    let scored = neckboard(dir.path(), "report --min-line 40 --min-toggle 100", "").passed().stdout;
    assert!(
        scored.contains("line coverage: 40.0 % (2 of 5)\ntoggle coverage: 100.0 % (1 of 1, 1 more waived)\n"),
        "{scored}"
    );
    assert_eq!(neckboard(dir.path(), "report --min-line 41", "").status, 1);
    let lcov = std::fs::read_to_string(dir.path().join("out/lcov.info")).unwrap();
    let records = "DA:7,6 BRDA:7,0,0,0 BRDA:7,0,1,6 DA:8,0 BRDA:8,0,0,- BRDA:8,0,1,- BRF:4 BRH:1 LF:2 LH:1";
    assert_eq!(lcov, format!("TN:\nSF:rtl/a.sv\n{}\nend_of_record\n", records.replace(' ', "\n")));
}
