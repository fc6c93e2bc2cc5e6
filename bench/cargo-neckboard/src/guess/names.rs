//! What a port's name says about it.

/// Words that make a port something about a clock or a reset, and not the thing itself.
const QUALIFIERS: &str = "en ena enable enb ce gate gated sel select div req ack done ok valid ready locked stable \
    stop mode val value cnt count status cause mask pol polarity phase inv stretch bypass";
const LOW_MARKS: [&str; 8] = ["n", "ni", "b", "bi", "l", "nin", "bar", "neg"];

/// `sysClk_i` gives `sys`, `clk` and `i`.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_uppercase() && previous.is_lowercase() || letter.is_numeric() != previous.is_numeric() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter.to_ascii_lowercase() } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// A name around one of some stems: `s_axi_aresetn` has the prefix `a`, the suffix `n` and two other words.
#[derive(Default)]
struct Parts {
    prefix: String,
    suffix: String,
    others: Vec<String>,
}

impl Parts {
    fn around(name: &str, stems: &[&str]) -> Option<Self> {
        let mut others = words(name);
        let (at, prefix, suffix) = others.iter().enumerate().find_map(|(at, word)| {
            let (prefix, suffix) = stems.iter().find_map(|stem| word.rsplit_once(stem))?;
            Some((at, prefix.to_owned(), suffix.to_owned()))
        })?;
        others.remove(at);
        Some(Self { prefix, suffix, others })
    }

    fn all(&self) -> impl Iterator<Item = &str> {
        [&self.prefix, &self.suffix].into_iter().chain(&self.others).map(String::as_str)
    }

    fn is_qualified(&self) -> bool {
        self.all().any(|word| QUALIFIERS.split(' ').any(|qualifier| qualifier == word))
    }

    /// The words that may name its clock domain.
    fn domain(&self) -> Vec<&str> {
        self.all().filter(|word| !["", "i", "in", "n", "ni"].contains(word)).collect()
    }
}

fn clock_parts(name: &str) -> Option<Parts> {
    Parts::around(name, &["clock", "clk"])
}

fn reset_parts(name: &str) -> Option<Parts> {
    Parts::around(name, &["reset", "rst"])
}

pub fn is_clock(name: &str) -> bool {
    let is_plain = |parts: Parts| !parts.is_qualified() && parts.suffix != "e" && parts.suffix.len() <= 2;
    !is_reset(name) && clock_parts(name).is_some_and(is_plain)
}

pub fn is_reset(name: &str) -> bool {
    const ORDINARY_ENDS: [&str; 5] = ["first", "burst", "worst", "thirst", "preset"];
    let is_ordinary = words(name).iter().any(|word| ORDINARY_ENDS.iter().any(|end| word.ends_with(end)));
    let is_apb = is_preset(name) && is_active_low(name);
    let is_plain = |parts: Parts| {
        !parts.is_qualified()
            && (parts.suffix.len() <= 1 || LOW_MARKS.contains(&&*parts.suffix) || parts.suffix == "in")
    };
    (is_apb || !is_ordinary) && reset_parts(name).is_some_and(is_plain)
}

/// APB's reset, or else a request to load a value.
pub fn is_preset(name: &str) -> bool {
    words(name).iter().any(|word| word == "preset")
}

/// With two clocks called `a` and `b`, the `b` of `rst_b` is no mark of polarity: pass such words as `domains`.
pub fn is_active_low_among(name: &str, domains: &[String]) -> bool {
    let Some(parts) = reset_parts(name) else { return false };
    let is_mark = |word: &str| LOW_MARKS.contains(&word) && !domains.iter().any(|domain| domain == word);
    let first = words(name).into_iter().next();
    ["n", "an", "ns", "sn", "not"].contains(&&*parts.prefix)
        || is_mark(&parts.suffix)
        || parts.others.iter().any(|word| is_mark(word) && (word == "n" || Some(word) != first.as_ref()))
}

fn is_active_low(name: &str) -> bool {
    is_active_low_among(name, &[])
}

pub fn domain_of_clock(name: &str) -> Vec<String> {
    clock_parts(name).unwrap_or_default().domain().into_iter().map(str::to_owned).collect()
}

/// How well a reset's name goes with a clock's. Higher is better.
pub fn affinity(reset: &str, clock: &str) -> i32 {
    let (reset, clock) = (reset_parts(reset).unwrap_or_default(), domain_of_clock(clock));
    let score = |word: &String| {
        let against = |other: &str| match () {
            () if word == other => 4,
            () if word.starts_with(other) || other.starts_with(word) => 2,
            () => -1,
        };
        reset.domain().into_iter().map(against).max().unwrap_or(-1)
    };
    clock.iter().map(score).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn knows_clocks() {
        for name in "clk wclk clk_rd_i PCLK sysClk clock2 s_axi_aclk clkb".split(' ') {
            assert!(is_clock(name), "{name}");
        }
        for name in "clk_en clken clkEn en_clk clk_sel_i clkdiv clk_rst_n block clocked_data_valid".split(' ') {
            assert!(!is_clock(name), "{name}");
        }
    }

    #[test]
    fn knows_resets_and_their_levels() {
        for name in "rst reset wb_rst_i arst srst i_reset b_rst RESET rst2".split(' ') {
            assert!(is_reset(name) && !is_active_low(name), "{name}");
        }
        for name in "nreset resetn aresetn rst_ni rst_b PRESETn HRESETn wrst_n rst_rd_ni nRST n_rst rstN".split(' ') {
            assert!(is_reset(name) && is_active_low(name), "{name}");
        }
        for name in "first burst_i awburst preset reset_value rst_req_i wrstb_x_en wrstrobe".split(' ') {
            assert!(!is_reset(name), "{name}");
        }
    }
}
