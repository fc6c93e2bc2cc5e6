//! A protocol's rules, by name.

use super::scoreboard::fail;
use std::cell::RefCell;
use std::fmt::Display;

/// The rules that an agent checks, and which of them its user has waived.
#[derive(Debug)]
pub struct Rules {
    agent: &'static str,
    names: Vec<&'static str>,
    waived: RefCell<Vec<String>>,
}

impl Rules {
    /// Those of the agent that messages call `agent`.
    pub fn new(agent: &'static str, names: &[&'static str]) -> Self {
        Self { agent, names: names.into(), waived: RefCell::default() }
    }

    /// Stops checking a rule.
    ///
    /// # Panics
    /// If it has none of that name.
    #[track_caller]
    pub fn waive(&self, rule: &str) {
        assert!(
            self.names.contains(&rule),
            "{}: there is no rule {rule}; it has {}",
            self.agent,
            self.names.join(", ")
        );
        self.waived.borrow_mut().push(rule.into());
    }

    /// Whether a rule has not been waived.
    pub fn is_checked(&self, rule: &str) -> bool {
        !self.waived.borrow().iter().any(|waived| waived == rule)
    }

    /// Fails the scenario with `AGENT: RULE: how`, unless the rule is waived.
    #[cold]
    pub fn broken(&self, rule: &str, how: impl Display) {
        if self.is_checked(rule) {
            fail(format!("{}: {rule}: {how}", self.agent));
        }
    }
}
