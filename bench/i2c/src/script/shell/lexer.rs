//! Splits a line as a shell would, and names whatever it does not take.

use anyhow::{Result, bail, ensure};
use neckboard_core::input::quote;
use std::fmt;
use std::iter::Peekable;
use std::str::Chars;

/// Something of a shell's that scripts do not have.
#[derive(Debug)]
pub struct Unsupported(pub String);

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is not supported in a script", self.0)
    }
}

impl std::error::Error for Unsupported {}

pub fn refuse<T>(what: impl Into<String>) -> Result<T> {
    Err(Unsupported(what.into()).into())
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Variable(String),
}

#[derive(Clone, Debug, Default)]
pub struct Word {
    pub pieces: Vec<Piece>,
    pub is_quoted: bool,
}

impl Word {
    fn push(&mut self, letter: char) {
        match self.pieces.last_mut() {
            Some(Piece::Text(text)) => text.push(letter),
            _ => self.pieces.push(Piece::Text(letter.into())),
        }
    }

    /// The text before any variable.
    pub fn start(&self) -> &str {
        if let Some(Piece::Text(text)) = self.pieces.first() { text } else { "" }
    }
}

#[derive(Debug, Default)]
pub struct Command {
    pub words: Vec<Word>,
    /// Its output goes to /dev/null.
    pub is_quiet: bool,
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Gives commands one at a time, so that a construct is refused by its first word and not by what is inside it.
pub struct Lexer<'a> {
    chars: Peekable<Chars<'a>>,
    /// The last command ended in `&&`.
    needs_command: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(line: &'a str) -> Self {
        Self { chars: line.chars().peekable(), needs_command: false }
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.chars.next_if_eq(&wanted).is_some()
    }

    fn skip_spaces(&mut self) {
        while self.chars.next_if(|c| c.is_whitespace() || *c == '\u{feff}').is_some() {}
    }

    /// `check` sees a command's first word before the rest is read.
    pub fn command(&mut self, check: impl Fn(&Word) -> Result<()>) -> Result<Option<Command>> {
        let mut command = Command::default();
        let follows_and = std::mem::take(&mut self.needs_command);
        loop {
            self.skip_spaces();
            let Some(next) = self.chars.peek().copied().filter(|next| *next != '#') else { break };
            if !"<>&|;()".contains(next) {
                let word = self.word()?;
                if ["1", "2"].contains(&word.start()) && word.pieces.len() == 1 && self.eat('>') {
                    command.is_quiet |= self.redirection()? && word.start() == "1";
                    continue;
                }
                if command.words.is_empty() {
                    check(&word)?;
                }
                command.words.push(word);
                continue;
            }
            self.chars.next();
            match next {
                ';' if command.words.is_empty() && !follows_and => {}
                ';' => break,
                '&' if self.eat('&') => {
                    ensure!(!command.words.is_empty(), "`&&` needs a command before it");
                    self.needs_command = true;
                    break;
                }
                '&' if self.eat('>') => command.is_quiet |= self.redirection()?,
                '&' => return refuse("a background job, `&`,"),
                '>' => command.is_quiet |= self.redirection()?,
                '<' if self.eat('<') => return refuse("a here-document, `<<`,"),
                '<' => drop(self.redirection()?),
                '|' if self.eat('|') => return refuse("`||`, for which `try` before a transfer stands,"),
                '|' => return refuse("a pipe, `|`,"),
                _ if command.words.len() == 1 && command.words[0].start().ends_with('=') => {
                    return refuse("an array, `(`,");
                }
                '(' if command.words.len() == 1 && self.eat(')') => return refuse("a function, `()`,"),
                _ => return refuse("a subshell, `( )`,"),
            }
        }
        ensure!(!follows_and || !command.words.is_empty(), "`&&` needs a command after it");
        Ok(Some(command).filter(|command| !command.words.is_empty()))
    }

    /// Returns whether it leads to /dev/null, and not to the other stream.
    fn redirection(&mut self) -> Result<bool> {
        let (_appends, is_copy) = (self.eat('>'), self.eat('&'));
        self.skip_spaces();
        let target = self.word()?;
        match (target.start().trim_end_matches(',').to_lowercase().as_str(), target.pieces.len()) {
            ("/dev/null", 1) => Ok(true),
            ("1", 1) if is_copy => Ok(false),
            _ => refuse(format!(
                "redirection with `>` or `<` to {}, or to anything but /dev/null,",
                quote(target.start())
            )),
        }
    }

    fn word(&mut self) -> Result<Word> {
        let (mut word, mut open_quote) = (Word::default(), None);
        let ends_word = |c: char| c.is_whitespace() || "<>&|;()#".contains(c);
        while let Some(letter) = self.chars.next_if(|next| open_quote.is_some() || !ends_word(*next)) {
            match (letter, open_quote) {
                (_, Some(open)) if letter == open => open_quote = None,
                (_, Some('\'')) => word.push(letter),
                ('"' | '\'', None) => (open_quote, word.is_quoted) = (Some(letter), true),
                ('\\', _) => word.push(self.chars.next().unwrap_or(letter)),
                ('`', _) => return refuse("command substitution with a backtick, `,"),
                ('$', _) => self.expansion(&mut word)?,
                ('{' | '}', None) => return refuse("a group or brace expansion, `{ }`,"),
                ('*', None) => return refuse("a wildcard, `*`,"),
                _ => word.push(letter),
            }
        }
        open_quote.map_or(Ok(word), |open| bail!("the quote {open} is never closed"))
    }

    fn expansion(&mut self, word: &mut Word) -> Result<()> {
        if self.eat('(') {
            return refuse(if self.eat('(') { "arithmetic, `$(( ))`," } else { "command substitution, `$( )`," });
        }
        let is_braced = self.eat('{');
        let name: String =
            std::iter::from_fn(|| self.chars.next_if(|c| c.is_ascii_alphanumeric() || *c == '_')).collect();
        match self.chars.peek().copied() {
            _ if name.starts_with(|c: char| c.is_ascii_digit()) => {
                return refuse(format!("the positional parameter `${:.1}`", name));
            }
            _ if is_braced && (name.is_empty() || !self.eat('}')) => {
                return refuse("parameter expansion beyond `${NAME}`");
            }
            Some(special) if name.is_empty() && "?@*#$!-".contains(special) => {
                return refuse(format!("the special parameter `${special}`"));
            }
            // A pasted prompt.
            _ if name.is_empty() => word.push('$'),
            _ => word.pieces.push(Piece::Variable(name)),
        }
        Ok(())
    }
}
