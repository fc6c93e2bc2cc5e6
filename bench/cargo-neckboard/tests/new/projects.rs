//! Builds and tests what the command writes.

use crate::{Folder, assert_has};
use std::path::Path;
use std::process::{Command, Output};

fn cargo_test(project: &Path) -> Output {
    // The workspace's versions are those that are there offline.
    std::fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/../../Cargo.lock"), project.join("Cargo.lock")).unwrap();
    Command::new(env!("CARGO"))
        .args(["test", "--offline"])
        .current_dir(project)
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("new-target"))
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
        .output()
        .unwrap()
}

#[test]
fn pass_unedited_and_fail_on_broken_rtl() {
    let ticker = include_str!("rtl/ticker.sv");
    let files = [
        ("adder.sv", include_str!("rtl/adder.sv")),
        ("crossing.sv", include_str!("rtl/crossing.sv")),
        ("ticker.sv", ticker),
    ];
    let folder = Folder::with("projects", &files);
    for (top, scenario) in [("adder", "repeats"), ("ticker", "waits_for_the_edge"), ("crossing", "waits_for_the_edge")]
    {
        folder.run(&["neckboard", "new", top, "--top", top, &format!("{top}.sv")], 0);
        assert_has(&folder.rust(top), scenario);
        let output = cargo_test(&folder.0.join(top));
        let (printed, said) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success() && !said.contains("warning"), "{printed}{said}");
        assert_has(&printed, "1 passed");
    }

    let unregistered = ticker.replace("count_o <= rst ? '0 : count_o + 8'd1;", "");
    folder.write("ticker.sv", &unregistered.replace("endmodule", "assign count_o = 8'(pop_i);\nendmodule"));
    let output = cargo_test(&folder.0.join("ticker"));
    assert_has(&String::from_utf8_lossy(&output.stdout), "1 failed");
}
