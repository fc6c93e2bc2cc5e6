//! A top's name as a build's, a package's and a type's.

/// Names that the preludes of Rust and of the bench have, which the design's type must not hide.
const TAKEN_TYPES: &str = "Bit Clock Design Drive Env Inout Input Mode Output Pin PinsOf Result Rig RngExt Scenarios \
    Sequence Signal Suite Self Box Option Some None Ok Err String Vec Clone Copy Default Drop Eq Fn From Future Into \
    Iterator Ord Send Sized Sync";

fn words(top: &str) -> Vec<&str> {
    let mut words: Vec<&str> =
        top.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if !words.first().is_some_and(|first| first.starts_with(|c: char| c.is_ascii_alphabetic())) {
        words.insert(0, "top");
    }
    words
}

pub fn build_name(top: &str) -> String {
    let is_identifier = top.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && top.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_identifier { top.into() } else { words(top).join("_") }
}

/// The suffix keeps it apart from keywords, `test` and the project's dependencies.
pub fn package_name(top: &str) -> String {
    format!("{}-tb", words(top).join("-").to_lowercase())
}

pub fn type_name(top: &str) -> String {
    let capitalise = |word: &str| word[..1].to_uppercase() + &word[1..].to_lowercase();
    let name: String = words(top).into_iter().map(capitalise).collect();
    if TAKEN_TYPES.split(' ').any(|taken| taken == name) { name + "Top" } else { name }
}

#[test]
fn any_top_has_valid_names() {
    let names = |top| [build_name(top), package_name(top), type_name(top)];
    assert_eq!(names("async_FIFO"), ["async_FIFO", "async-fifo-tb", "AsyncFifo"]);
    assert_eq!(names("self"), ["self", "self-tb", "SelfTop"]);
    assert_eq!(names("8b$10b"), ["top_8b_10b", "top-8b-10b-tb", "Top8b10b"]);
}
