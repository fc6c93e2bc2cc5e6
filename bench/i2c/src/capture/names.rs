//! What the name of a channel or a column suggests.

/// Words in the name of a signal that controls a line, and is not the line.
const CONTROL_WORDS: [&str; 10] = ["oe", "oen", "oeb", "en", "enable", "pull", "dir", "drv", "drive", "driver"];
const INPUT_WORDS: [&str; 3] = ["i", "in", "input"];
const OUTPUT_WORDS: [&str; 3] = ["o", "out", "output"];

/// In lower case. `sdaIn` and `sda_in` have the same.
pub fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for letter in name.chars() {
        let before = std::mem::replace(&mut last, letter);
        match words.last_mut() {
            _ if !letter.is_alphabetic() => {}
            Some(word) if before.is_alphabetic() && !(before.is_lowercase() && letter.is_uppercase()) => {
                word.extend(letter.to_lowercase());
            }
            _ => words.push(letter.to_lowercase().collect()),
        }
    }
    words
}

/// Whether a path names `line`, and if so how well: 0 for the line itself, 1 for an input and 2 for an output,
/// which shows only one party's side.
pub fn rank(path: &str, line: &str) -> Option<u8> {
    let words = words(&path.rsplit('.').next().unwrap_or(path).replace("i2c", "_").replace("I2C", "_"));
    let parts = words.iter().flat_map(|word| word.split_once(line).map_or([word.as_str(), ""], <[&str; 2]>::from));
    let has = |kind: &[&str]| parts.clone().any(|part| kind.contains(&part));
    let is_suffix = |rest: &str| rest.is_empty() || INPUT_WORDS.contains(&rest) || OUTPUT_WORDS.contains(&rest);
    let names_it = words.iter().any(|word| word.rsplit_once(line).is_some_and(|(_, rest)| is_suffix(rest)));
    (names_it && !has(&CONTROL_WORDS)).then(|| if has(&OUTPUT_WORDS) { 2 } else { has(&INPUT_WORDS).into() })
}
