//! What is left of a failure's message once all that differs between runs is taken out.

/// Each starts the part of a message that has the values.
const VALUES: [&str; 7] =
    [": model ", ": expected ", ": no expected item", ", with ", " {", ", in field ", "; allowed "];
const ASSERTION: &str = "Assertion failed in ";
const UNITS: [&str; 7] = ["ns", "µs", "us", "ms", "s", "true", "false"];

/// The subject of the message's first line, with `#` for each number, and the place of the check.
pub fn cause_of(message: &str) -> String {
    let line = message.lines().next().unwrap_or_default().trim();
    let (line, place) = match line.rsplit_once(" (at ").filter(|(_, place)| place.ends_with(')')) {
        Some((line, place)) => (line, format!(" (at {place}")),
        None => (line, String::new()),
    };
    let end = VALUES.iter().filter_map(|values| line.find(values)).min().unwrap_or(line.len());
    // An assertion's place says which it is, and its own words may have values in any form.
    let words = line.find(ASSERTION).and_then(|at| Some(at + line[at..].find(": ")?));
    let end = words.map_or(end, |words| words.min(end));
    let (mut cause, mut rest) = (String::new(), &line[..end]);
    while let Some(first) = rest.chars().next() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let length = if is_word(first) { rest.find(|c| !is_word(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
        let (word, after) = rest.split_at(length);
        // A source file's line tells one assertion or panic from the next.
        let is_line_number = [".sv:", ".v:", ".svh:", ".rs:"].iter().any(|file| cause.ends_with(file));
        let is_value = first.is_ascii_digit() && !is_line_number || UNITS.contains(&word) && !cause.ends_with('\'');
        match cause.trim_end_matches([' ', ',', '.', '-', '+']).len() {
            kept if is_value && cause[..kept].ends_with('#') => cause.truncate(kept),
            _ if is_value => cause = format!("{}#", cause.trim_end_matches(['-', '+'])),
            _ => cause += word,
        }
        rest = after;
    }
    cause + &place
}

#[cfg(test)]
mod tests {
    use super::cause_of;

    #[test]
    fn values_times_and_the_manner_of_a_mismatch_do_not_count() {
        for (one, other) in [
            (
                "dac1_o: model 0x60, RTL 0x22: the RTL changed it with no cause",
                "dac1_o: model 1, RTL 0, for longer than",
            ),
            ("word 3: expected [1, 2], got [] (at a.rs:3:9)", "word 17: expected [5], got [6] (at a.rs:3:9)"),
            ("steps:12: 0x6e refused data byte 2", "steps:7: 0x6e refused data byte 0"),
            ("a.sv:4: Assertion failed in a: bad tail de", "a.sv:4: Assertion failed in a: bad tail b3"),
            ("it rose -3 clocks after 1.500 ms; allowed 2", "it rose +40 clocks after 916 ns; allowed 4 to 5"),
        ] {
            assert_eq!(cause_of(one), cause_of(other));
        }
    }

    #[test]
    fn pins_checks_and_assertions_do() {
        for (one, other) in [
            ("dac1_o: model 0, RTL 1", "dac2_o: model 0, RTL 1"),
            ("the level: expected 1, got 2 (at a.rs:3:9)", "the level: expected 1, got 2 (at a.rs:8:9)"),
            ("the RTL stopped: a.sv:12: Assertion failed", "the RTL stopped: a.sv:19: Assertion failed"),
            ("s_axis: valid_held: it fell", "s_axis: payload_stable: it fell"),
        ] {
            assert_ne!(cause_of(one), cause_of(other));
        }
    }
}
