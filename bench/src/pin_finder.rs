//! What `stream_pins!` and its like expand to.

use neckboard_core::{check, sim};
use std::marker::PhantomData;
use verilator_sys::{Inout, Input, Output};

/// A name that is longer than a role's stem by more than this is about something else.
const MOST_EXTRA_LETTERS: usize = 6;

/// Inputs, outputs or `inout`s, each standing for itself by its one-bit pin.
pub trait Way {
    type Pin<T>;
    type Back: Way;
    const KIND: &'static str;
    fn find(name: &str) -> Option<Self::Pin<u64>>;
}

impl Way for Input<bool> {
    type Pin<T> = Input<T>;
    type Back = Output<bool>;
    const KIND: &'static str = "input";
    fn find(name: &str) -> Option<Input<u64>> {
        sim::input(name)
    }
}

impl Way for Output<bool> {
    type Pin<T> = Output<T>;
    type Back = Input<bool>;
    const KIND: &'static str = "output";
    fn find(name: &str) -> Option<Output<u64>> {
        sim::output(name)
    }
}

impl Way for Inout<bool> {
    type Pin<T> = Inout<T>;
    type Back = Self;
    const KIND: &'static str = "inout";
    /// No protocol has an optional one.
    fn find(_: &str) -> Option<Inout<u64>> {
        None
    }
}

/// Accepts only pins that point one way.
pub struct Finder<W> {
    agent: &'static str,
    way: PhantomData<W>,
}

impl<W: Way> Finder<W> {
    pub fn new(agent: &'static str, _like: W) -> Self {
        Self { agent, way: PhantomData }
    }

    pub fn turned(&self) -> Finder<W::Back> {
        Finder { agent: self.agent, way: PhantomData }
    }

    pub fn typed<T>(&self, pin: W::Pin<T>) -> W::Pin<T> {
        pin
    }

    pub fn word<T>(&self, pin: W::Pin<T>) -> W::Pin<u64>
    where
        W::Pin<u64>: From<W::Pin<T>>,
    {
        pin.into()
    }

    /// The pin `name`. If there is none, no port may look as if it were meant.
    #[track_caller]
    pub fn optional(&self, role: &str, name: &str, prefix: &str, stem: &str) -> Option<W::Pin<u64>> {
        let (found, prefix) = (W::find(name), prefix.to_lowercase());
        let is_alike = |port: &&str| {
            let port = port.to_lowercase();
            let rest = port.strip_prefix(&prefix).unwrap_or_default().replace('_', "");
            port.eq_ignore_ascii_case(name) || rest.contains(stem) && rest.len() <= stem.len() + MOST_EXTRA_LETTERS
        };
        if let (None, Some(alike)) = (&found, sim::ports().iter().map(|port| port.name).find(is_alike)) {
            panic!(
                "{}: there is no {} {name} of at most 64 bits, but there is a port {alike}: \
                 say `{role} = PIN`, or `{role} = _` to do without",
                self.agent,
                W::KIND
            );
        }
        found
    }

    pub fn warn_of(&self, role: &str, names: [&str; 2]) {
        for port in sim::ports().iter().filter(|port| names.contains(&port.name)) {
            let (agent, name) = (self.agent, port.name);
            check::warn(format!("{agent}: nothing drives or checks {name}: say `{role} = _` if that is meant"));
        }
    }
}
