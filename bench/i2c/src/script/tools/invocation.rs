//! What the three tools share: flags in any place, a bus, and the range of addresses.

use crate::script::numbers::address;
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::quote;
use neckboard_core::input::words::number;

/// Stands for `-V`, which a script's lower-case words could not tell from `-v`.
pub const VERSION_FLAG: &str = "--version";

/// A command that is all in capitals has lost the difference.
pub fn asks_for_version(command: &str) -> bool {
    let is_version =
        |word: &str| word.starts_with('-') && word.contains('V') && word[1..].chars().all(char::is_alphabetic);
    ["i2ctransfer", "i2cset", "i2cget"].iter().any(|tool| command.contains(tool))
        && command.split(|c: char| c.is_whitespace() || ",;\"".contains(c)).any(is_version)
}

pub struct Invocation<'a> {
    tool: &'static str,
    flags: String,
    pub mask: Option<&'a str>,
    /// Those after the bus.
    pub operands: Vec<&'a str>,
    warnings: &'a mut Vec<String>,
}

impl<'a> Invocation<'a> {
    /// `None` if the tool would only print its help or version.
    pub fn new(
        tool: &'static str,
        known_flags: &str,
        mut words: &[&'a str],
        warnings: &'a mut Vec<String>,
    ) -> Result<Option<Self>> {
        let mut this = Self { tool, flags: String::new(), mask: None, operands: Vec::new(), warnings };
        let mut only_prints = words.contains(&VERSION_FLAG);
        while let Some(word) = words.split_off_first().filter(|_| !only_prints) {
            match word.strip_prefix('-').filter(|flags| !flags.starts_with(|c: char| c.is_ascii_digit())) {
                None => this.operands.push(word),
                Some("-") => this.operands.extend(std::mem::take(&mut words)),
                Some(flags) => only_prints = this.add_flags(flags, known_flags, &mut words)?,
            }
        }
        if only_prints {
            this.warnings.push(format!("with -V or -h, {tool} only prints its version or help, so nothing is sent"));
            return Ok(None);
        }
        // No chip is at so low an address, so there a number in hex is the bus.
        let is_bus = |bus: &&str| !super::is_descriptor(bus) && (!bus.starts_with("0x") || number(bus, "", 7).is_ok());
        ensure!(this.operands.first().is_some_and(is_bus), "{tool} needs a bus number first, as in `{tool} -y 1 …`");
        this.operands.remove(0);
        if this.operands.iter().chain(&this.mask).any(|word| word.starts_with("0b") || word.contains("@0b")) {
            this.refuses("numbers in binary");
        }
        Ok(Some(this))
    }

    /// Returns whether one of them asks for help.
    fn add_flags(&mut self, flags: &'a str, known: &str, rest: &mut &[&'a str]) -> Result<bool> {
        for (place, flag) in flags.char_indices() {
            match flag {
                'h' => return Ok(true),
                'm' if known.contains(flag) => {
                    // `-my 0x0f` has always been taken for `-y -m 0x0f`.
                    let attached = &flags[place + 1..];
                    if attached.starts_with(|c: char| c.is_ascii_digit()) {
                        self.mask = Some(attached);
                        break;
                    }
                    self.mask = Some(*rest.split_off_first().context("-m needs a mask")?);
                    if !attached.is_empty() {
                        self.refuses("a flag between -m and its mask");
                    }
                }
                _ if known.contains(flag) => self.flags.push(flag),
                'v' | 'r' => self.refuses(&format!("-{flag}")),
                'm' => bail!("only i2cset has -m"),
                _ => bail!("{} has no flag {}", self.tool, quote(&format!("-{flags}"))),
            }
        }
        Ok(false)
    }

    pub fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    pub fn refuses(&mut self, what: &str) {
        self.warnings.push(format!("the real {} refuses {what}", self.tool));
    }

    pub fn check_address(&mut self, address: u8) {
        if !(0x08..=0x77).contains(&address) && !self.has('a') {
            self.refuses(&format!("the reserved address {address:#04x} without -a"));
        }
    }

    pub fn address(&mut self, word: &str) -> Result<u8> {
        address(word).inspect(|address| self.check_address(*address))
    }
}
