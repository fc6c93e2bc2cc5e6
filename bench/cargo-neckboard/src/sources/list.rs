//! Reads a `.f` list. Its paths may start from its own folder or from the current one.

use super::{Source, is_foreign};
use crate::paths;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

const MOST_NESTING: usize = 16;

pub struct List {
    pub sources: Vec<Source>,
    /// Whether build.rs can give it to `verilator -F` as it is.
    pub works_from_anywhere: bool,
}

impl List {
    fn resolve(&mut self, list: &Path, word: &str) -> Result<PathBuf> {
        let word = expand_variables(word)?;
        let beside = list.with_file_name(&word);
        self.works_from_anywhere &= beside.exists();
        paths::existing(if beside.exists() { &beside } else { Path::new(&word) })
    }

    /// Verilator ignores a folder that is not there.
    fn include(&mut self, list: &Path, word: &str) {
        let folder = self.resolve(list, word);
        self.sources.extend(folder.map(Source::Include));
    }
}

pub fn read(path: &Path, depth: usize) -> Result<List> {
    ensure!(depth < MOST_NESTING, "{} includes itself", path.display());
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(!bytes.contains(&0), "{} is UTF-16 or no text: save it as UTF-8", path.display());
    let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
    let mut words = words(&text).into_iter();
    // Verilator knows neither a byte-order mark nor a lone carriage return.
    let mut list = List { sources: Vec::new(), works_from_anywhere: !text.contains(['\u{feff}', '\r']) };
    let mut follows_flag = false;
    while let Some(word) = words.next() {
        let mut operand = || words.next().with_context(|| format!("{word} needs a path"));
        let is_flag = word.starts_with(['-', '+']);
        if word == "-f" || word == "-F" {
            let inner = read(&list.resolve(path, &operand()?)?, depth + 1)?;
            list.works_from_anywhere &= word == "-F" && inner.works_from_anywhere;
            list.sources.extend(inner.sources);
        } else if word == "-y" {
            list.include(path, &operand()?);
        } else if let Some(folders) = word.strip_prefix("+incdir+") {
            folders.split('+').filter(|folder| !folder.is_empty()).for_each(|folder| list.include(path, folder));
        } else if let Some(folder) = word.strip_prefix("-I") {
            list.include(path, folder);
        } else if is_flag {
            list.sources.push(Source::Argument(word.clone()));
        } else {
            match list.resolve(path, &word) {
                Ok(file) if file.is_file() || !follows_flag => {
                    // The C compiler gets no flags from a list.
                    list.works_from_anywhere &= !is_foreign(&file);
                    list.sources.push(Source::File(file));
                }
                Err(error) if !follows_flag => return Err(error),
                _ => list.sources.push(Source::Argument(word.clone())),
            }
        }
        follows_flag = word.starts_with('-') && list.sources.last() == Some(&Source::Argument(word));
    }
    Ok(list)
}

/// Without comments and quotes.
fn words(text: &str) -> Vec<String> {
    let (mut words, mut rest) = (Vec::new(), text.trim_start_matches('\u{feff}').trim_start());
    while !rest.is_empty() {
        let (word, after) = if rest.starts_with("//") || rest.starts_with('#') {
            ("", rest.split_once(['\n', '\r']).unwrap_or_default().1)
        } else if rest.starts_with("/*") {
            ("", rest.split_once("*/").unwrap_or_default().1)
        } else if let Some(quoted) = rest.strip_prefix('"') {
            quoted.split_once('"').unwrap_or((quoted, ""))
        } else {
            rest.split_once(char::is_whitespace).unwrap_or((rest, ""))
        };
        words.extend((!word.is_empty()).then(|| word.to_owned()));
        rest = after.trim_start();
    }
    words
}

/// `$NAME`, `${NAME}` and `$(NAME)`.
fn expand_variables(word: &str) -> Result<String> {
    let mut pieces = word.split('$');
    let mut expanded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let bracketed = piece.strip_prefix(['{', '(']).and_then(|inner| inner.split_once(['}', ')']));
        let end = piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(piece.len());
        let (name, rest) = bracketed.unwrap_or(piece.split_at(end));
        expanded += &std::env::var(name).with_context(|| format!("cannot expand ${name} in {word}"))?;
        expanded += rest;
    }
    Ok(expanded)
}

#[test]
fn drops_comments_and_quotes() {
    assert_eq!(words("a.sv // b\n# c\n/* d\n */ \"e f.sv\" -DG"), ["a.sv", "e f.sv", "-DG"]);
    assert_eq!(words("\u{feff}a.sv // b\rc.sv"), ["a.sv", "c.sv"]);
}
