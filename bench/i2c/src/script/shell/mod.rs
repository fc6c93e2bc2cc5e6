//! The part of a shell that people put around i2c-tools. It is read here, and nothing is ever handed to a shell.

mod lexer;

pub use lexer::Unsupported;

use anyhow::{Result, ensure};
use lexer::{Lexer, Piece, Word, is_name, refuse};
use neckboard_core::input::{LONGEST_LINE, quote};
use std::collections::HashMap;
use std::fmt;

/// The most bytes that all of a script's variables may expand to.
const MOST_EXPANDED: usize = 64 << 20;

/// First words, and what they are.
const CONSTRUCTS: [(&[&str], &str); 10] = [
    (&["for", "while", "until", "select", "do", "done", "break", "continue"], "a loop"),
    (&["if", "then", "elif", "else", "fi", "case", "esac"], "a condition"),
    (&["[", "[[", "test", "!", "true", "false", ":"], "a test"),
    (&["function", "return", "local"], "a function"),
    (&["source", ".", "eval", "exec", "sh", "bash"], "running other shell code"),
    (&["echo", "printf"], "printing"),
    (&["let", "expr"], "arithmetic"),
    (&["read", "shift", "getopts"], "input"),
    (&["exit", "trap", "cd", "unset", "alias", "declare", "typeset", "shopt", "command"], "a shell's own command"),
    (&["i2cdetect", "i2cdump"], "a tool other than i2ctransfer, i2cset and i2cget"),
];

/// A command with its variables replaced.
pub struct Command {
    pub text: String,
    /// Its output goes to /dev/null.
    pub is_quiet: bool,
}

/// The line without its backslash, if the next goes on with it.
pub fn continued(line: &str) -> Option<&str> {
    let code = line.split('#').next().unwrap_or_default();
    // An editor or a spreadsheet may have padded it.
    let end = code.trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c));
    end.strip_suffix('\\').or(end.ends_with("&&").then_some(end))
}

fn refuse_constructs(first: &Word) -> Result<()> {
    let word = first.start().trim_end_matches(',').to_lowercase();
    let word = if word.contains("/i2c") { word.rsplit('/').next().unwrap_or(&word) } else { &word };
    let construct = CONSTRUCTS.iter().find(|(words, _)| first.pieces.len() == 1 && words.contains(&word));
    construct.map_or(Ok(()), |(_, what)| refuse(format!("{what}, `{word}`,")))
}

/// `-e` is how every script runs, `-u` how every variable is read, and the others change nothing on the bus.
fn set(arguments: &str) -> Result<()> {
    for word in arguments.to_lowercase().split([' ', ',']).filter(|word| !word.is_empty()) {
        let are_among = |sign: char, known: &str| {
            word.strip_prefix(sign).is_some_and(|flags| flags.chars().all(|flag| known.contains(flag)))
        };
        let is_option = ["errexit", "nounset", "pipefail", "xtrace", "verbose"].contains(&word);
        if !is_option && !are_among('-', "euxvo") && !are_among('+', "xv") {
            let advice = if word.starts_with('+') { ", for which `try` before a transfer stands," } else { "" };
            return refuse(format!("`set {}`{advice}", word.chars().take(40).collect::<String>().escape_debug()));
        }
    }
    Ok(())
}

/// The name of a variable.
#[derive(Clone, Debug)]
struct Unset(String);

impl fmt::Display for Unset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = quote(&format!("${}", self.0));
        write!(f, "the shell variable {name} is not set above, and the environment is not read")
    }
}

impl std::error::Error for Unset {}

#[derive(Default)]
pub struct Shell {
    /// Each with its value, or with why it has none. That matters only if it is used, as `PATH` never is.
    variables: HashMap<String, Result<String, Unset>>,
    expanded: usize,
}

impl Shell {
    /// Whether a line names a variable that has been set.
    pub fn knows_a_variable_in(&self, line: &str) -> bool {
        line.split('$').skip(1).any(|rest| {
            let name = rest.trim_start_matches('{').split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
            name.is_some_and(|name| self.variables.get(name).is_some_and(Result::is_ok))
        })
    }

    fn expand(&mut self, word: &Word) -> Result<String> {
        let mut text = String::new();
        for piece in &word.pieces {
            text += match piece {
                Piece::Text(literal) => literal,
                Piece::Variable(name) => {
                    let value = self.variables.get(name).ok_or_else(|| Unset(name.chars().take(64).collect()))?;
                    let value = value.as_ref().map_err(Unset::clone)?;
                    self.expanded += value.len();
                    value
                }
            };
            ensure!(
                self.expanded <= MOST_EXPANDED,
                "the variables pass the limit of {} MiB in all",
                MOST_EXPANDED >> 20
            );
            ensure!(text.len() <= LONGEST_LINE, "a word passes the limit of {LONGEST_LINE} bytes");
        }
        Ok(text)
    }

    /// Returns whether `word` is `NAME=VALUE`.
    fn assign(&mut self, word: &Word) -> Result<bool> {
        let Some((name, _)) = word.start().split_once('=').filter(|(name, _)| is_name(name)) else { return Ok(false) };
        let value = match self.expand(word) {
            Ok(text) => Ok(text[name.len() + 1..].trim_end_matches(',').to_owned()),
            Err(error) => Err(error.downcast()?),
        };
        self.expanded += word.start().len() + 64;
        self.variables.insert(name.into(), value);
        Ok(true)
    }

    /// Carries out a command if it is the shell's own, and otherwise returns its text.
    fn take(&mut self, words: &[Word]) -> Result<Option<String>> {
        let first = words[0].start().to_lowercase();
        let is_export = ["export", "readonly"].contains(&first.as_str());
        if is_export || self.assign(&words[0])? {
            for word in &words[1..] {
                let is_taken = self.assign(word)?
                    || (is_export && is_name(word.start()))
                    || word.start().trim_matches(',').is_empty();
                if !is_taken {
                    return refuse(format!("a command after a variable's value, here {},", quote(word.start())));
                }
            }
            return Ok(None);
        }
        let mut text = String::new();
        for (index, word) in words.iter().enumerate() {
            let expanded = self.expand(word)?;
            // The name of a bus may have spaces.
            let is_one_name =
                word.is_quoted && index > 0 && expanded.starts_with(char::is_alphabetic) && !expanded.contains('@');
            text.extend([if is_one_name { expanded.trim().replace(' ', "_") } else { expanded }, " ".into()]);
            ensure!(text.len() <= 2 * LONGEST_LINE, "the command passes the limit of {} bytes", 2 * LONGEST_LINE);
        }
        if first == "set" { set(&text[first.len()..]).map(|()| None) } else { Ok(Some(text)) }
    }

    /// Gives `sink` each of a line's commands that is not the shell's own.
    pub fn read(&mut self, line: &str, mut sink: impl FnMut(Command) -> Result<()>) -> Result<()> {
        // A spreadsheet may have quoted the whole line.
        let cell = line.trim().trim_end_matches([',', ';']).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let cell = cell.filter(|cell| !cell.replace("\"\"", "").contains('"')).map(|cell| cell.replace("\"\"", "\""));
        let mut lexer = Lexer::new(cell.as_deref().unwrap_or(line));
        while let Some(lexer::Command { words, is_quiet }) = lexer.command(refuse_constructs)? {
            self.take(&words)?.map_or(Ok(()), |text| sink(Command { text, is_quiet }))?;
        }
        Ok(())
    }
}
