//! Makes a script of lines, each of which is one step or, failing that, a shell's commands.

use super::parse::{self, Parsed, Vocabulary};
use super::shell::{self, Shell, Unsupported};
use super::step::{Pace, Step};
use super::{LONGEST_RUN, Script};
use anyhow::{Context, Error, Result, anyhow, ensure};
use neckboard_core::input::{LONGEST_LINE, Lines, quote, words};
use std::io::Read;

const MOST_STEPS: usize = 1_000_000;
const MOST_WARNINGS: usize = 100;

/// What a line has given so far.
#[derive(Default)]
struct Gathered {
    parsed: Vec<Parsed>,
    warnings: Vec<String>,
    /// Only to refuse a line that is too long before all of it is in memory.
    pace: Pace,
}

struct Reader {
    script: Script,
    vocabulary: Vocabulary,
    shell: Shell,
    pace: Pace,
    is_first: bool,
    /// Why the first line is no step, if it was taken for a title.
    title: Option<Error>,
}

pub fn read(name: &str, source: impl Read, vocabulary: Vocabulary) -> Result<Script> {
    let script = Script { name: name.into(), steps: Vec::new(), seed: None, warnings: Vec::new() };
    let mut reader =
        Reader { script, vocabulary, shell: Shell::default(), pace: Pace::default(), is_first: true, title: None };
    // A line that the next goes on with, and its number.
    let (mut lines, mut text, mut first_number) = (Lines::new(name, source)?, String::new(), None);
    while let Some(line) = lines.next()? {
        let number = *first_number.get_or_insert(line.number);
        let is_between_commands = text.ends_with("&&") && words::split(&line.text).is_empty();
        let start = shell::continued(&line.text).or(is_between_commands.then_some(""));
        text += start.unwrap_or(&line.text);
        ensure!(
            text.len() <= LONGEST_LINE,
            "{name}:{number}: the line is longer than the limit of {LONGEST_LINE} bytes"
        );
        if start.is_none() {
            reader.add(number, &std::mem::take(&mut text))?;
            first_number = None;
        }
    }
    first_number.map_or(Ok(()), |number| reader.add(number, &text))?;
    reader.finish()
}

fn check_pace(pace: &mut Pace, step: &Step) -> Result<()> {
    ensure!(pace.add(step) <= LONGEST_RUN, "the script passes the limit of {LONGEST_RUN:?} of simulated time");
    Ok(())
}

impl Gathered {
    fn add(&mut self, command: &str, is_quiet: bool, vocabulary: Vocabulary) -> Result<()> {
        for mut parsed in parse::command(command, vocabulary, &mut self.warnings)? {
            if let Parsed::Step(step) = &mut parsed {
                check_pace(&mut self.pace, step)?;
                if let (Step::Transfer(transfer), true) = (step, is_quiet) {
                    transfer.is_quiet = true;
                }
            }
            self.parsed.push(parsed);
        }
        Ok(())
    }
}

impl Reader {
    fn gather(&mut self, line: &str) -> Result<Gathered> {
        let (vocabulary, mut whole, mut commands) = (self.vocabulary, Gathered::default(), Gathered::default());
        // To a spreadsheet, a semicolon separates the words of one step.
        let as_one_step = (!self.shell.knows_a_variable_in(line)).then(|| whole.add(line, false, vocabulary));
        // A tool that is asked for its version takes any words, even those of the next command.
        if matches!(as_one_step, Some(Ok(()))) && !whole.parsed.is_empty() {
            return Ok(whole);
        }
        let read = self.shell.read(line, |command| commands.add(&command.text, command.is_quiet, vocabulary));
        let is_a_row = line.split_once(';').is_some_and(|(first, _)| !first.trim().contains([' ', '=']));
        match (read, as_one_step) {
            (Ok(()), _) => Ok(commands),
            (Err(error), Some(row)) if is_a_row && !line.contains("; ") && !error.is::<Unsupported>() => {
                row.map(|()| whole)
            }
            (Err(error), _) => Err(error),
        }
    }

    fn add(&mut self, number: usize, line: &str) -> Result<()> {
        let words = words::split(line);
        // Excel's way of naming the separator.
        if words.is_empty() || words == ["sep="] {
            return Ok(());
        }
        let (place, is_first) = (format!("{}:{number}", self.script.name), std::mem::take(&mut self.is_first));
        let gathered = match self.gather(line).with_context(|| place.clone()) {
            Ok(gathered) => gathered,
            Err(error) if is_first && parse::could_be_title(&words, self.vocabulary) => {
                let cause =
                    error.downcast_ref::<Unsupported>().map(|cause| format!(", since {cause}")).unwrap_or_default();
                self.warn(format!("{place}: took {} for a title{cause}; make it a # comment", quote(line.trim())));
                self.title = Some(error);
                return Ok(());
            }
            // What was taken for a title may have opened this construct.
            Err(error) if error.is::<Unsupported>() => {
                return Err(self.title.take().filter(Error::is::<Unsupported>).unwrap_or(error));
            }
            Err(error)
                if is_first && !parse::is_step_name(&words[0], self.vocabulary) && !line.contains(['$', '=']) =>
            {
                return Err(anyhow!("{error:#}; if the line is a title, start it with #"));
            }
            Err(error) => return Err(error),
        };
        gathered.warnings.iter().for_each(|warning| self.warn(format!("{place}: {warning}")));
        for parsed in gathered.parsed {
            match parsed {
                Parsed::Seed(seed) => self.script.seed = Some(seed),
                Parsed::Step(step) => {
                    check_pace(&mut self.pace, &step).with_context(|| place.clone())?;
                    ensure!(
                        self.script.steps.len() < MOST_STEPS,
                        "{place}: the script passes the limit of {MOST_STEPS} steps"
                    );
                    self.script.steps.push((number, step));
                }
            }
        }
        Ok(())
    }

    fn warn(&mut self, warning: String) {
        let warnings = &mut self.script.warnings;
        match warnings.len() {
            ..MOST_WARNINGS => warnings.push(warning),
            MOST_WARNINGS => warnings.push("further warnings are left out".into()),
            _ => {}
        }
    }

    fn finish(mut self) -> Result<Script> {
        if self.script.steps.is_empty() {
            // With nothing under it, that line was no title.
            self.title.take().map_or(Ok(()), Err)?;
            self.warn(format!(
                "{}: the script is empty: it has no steps, so only the reset is checked",
                self.script.name
            ));
        }
        Ok(self.script)
    }
}
