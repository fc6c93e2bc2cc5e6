//! Functional coverage.

use super::scoreboard::fail;
use crate::run_record::{Coverage, RECORD};
use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::ops::{Bound, RangeBounds, RangeInclusive};
use std::rc::Rc;

/// A named set of cover points. Their hits are merged over all scenarios and seeds of a design.
#[derive(Clone, Copy, Debug)]
pub struct Covergroup(&'static str);

impl Covergroup {
    /// A group called `name`.
    pub fn new(name: &'static str) -> Self {
        Self(name)
    }

    /// A point with no bins yet: `coverpoint`.
    pub fn point(self, name: &str) -> Point {
        let point = Point(Rc::new(PointState {
            path: format!("{}/{name}", self.0),
            bins: RefCell::default(),
            last: Cell::new(None),
        }));
        let state = Rc::clone(&point.0);
        at_end(move |coverage| {
            for bin in state.bins.borrow().iter().filter(|bin| bin.kind != Kind::Illegal) {
                *coverage.entry(format!("{}/{}", state.path, bin.name)).or_default() += bin.hits;
            }
        });
        point
    }

    /// A bin for each combination of the value bins that `points` have now: `cross`.
    pub fn cross(self, name: &str, points: &[&Point]) -> Cross {
        let axes: Vec<Vec<Bin>> = points
            .iter()
            .map(|point| point.0.bins.borrow().iter().filter(|bin| bin.kind == Kind::Value).cloned().collect())
            .collect();
        let hits = vec![Cell::new(0); axes.iter().map(Vec::len).product()];
        let points = points.iter().map(|&point| point.clone()).collect();
        let cross = Cross(Rc::new(CrossState { points, axes, hits, ignored: RefCell::default() }));
        let (state, path) = (Rc::clone(&cross.0), format!("{}/{name}", self.0));
        at_end(move |coverage| {
            for (index, hits) in
                state.hits.iter().enumerate().filter(|(index, _)| !state.ignored.borrow().contains(index))
            {
                *coverage.entry(format!("{path}/{}", state.names(index).join(" × "))).or_default() += hits.get();
            }
        });
        cross
    }
}

fn at_end(collect: impl FnOnce(&mut Coverage) + 'static) {
    RECORD.with_borrow_mut(|record| record.coverage.push(Box::new(collect)));
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Value,
    Illegal,
    /// Hit only straight after a sample of this value.
    After(u64),
}

#[derive(Clone, Debug)]
struct Bin {
    name: String,
    values: RangeInclusive<u64>,
    kind: Kind,
    hits: u64,
}

#[derive(Debug)]
struct PointState {
    path: String,
    bins: RefCell<Vec<Bin>>,
    last: Cell<Option<u64>>,
}

/// Counts sampled values in bins. Clones share it.
#[derive(Clone, Debug)]
pub struct Point(Rc<PointState>);

impl Point {
    fn add(self, name: impl Display, values: impl RangeBounds<u64>, kind: Kind) -> Self {
        let bound = |bound: Bound<&u64>, open: u64, step: i64| match bound {
            Bound::Included(&value) => value,
            Bound::Excluded(&value) => value.saturating_add_signed(step),
            Bound::Unbounded => open,
        };
        let values = bound(values.start_bound(), 0, 1)..=bound(values.end_bound(), u64::MAX, -1);
        self.0.bins.borrow_mut().push(Bin { name: name.to_string(), values, kind, hits: 0 });
        self
    }

    /// One bin for a range of values: `bins name = {[a:b]}`.
    pub fn bin(self, name: impl Display, values: impl RangeBounds<u64>) -> Self {
        self.add(name, values, Kind::Value)
    }

    /// A bin for each value: `bins each[] = {…}`.
    pub fn each(self, values: impl IntoIterator<Item = u64>) -> Self {
        values.into_iter().fold(self, |point, value| point.bin(value, value..=value))
    }

    /// A bin for each name, for the values 0, 1, 2 and so on.
    pub fn named(self, names: impl IntoIterator<Item = impl Display>) -> Self {
        (0..).zip(names).fold(self, |point, (value, name)| point.bin(name, value..=value))
    }

    /// Values that fail the scenario: `illegal_bins`.
    pub fn illegal(self, name: impl Display, values: impl RangeBounds<u64>) -> Self {
        self.add(name, values, Kind::Illegal)
    }

    /// A bin for two samples in a row: `bins name = (from => to)`.
    pub fn transition(self, name: impl Display, from: u64, to: u64) -> Self {
        self.add(name, to..=to, Kind::After(from))
    }

    /// Counts `value` in every bin that holds it.
    #[inline]
    pub fn sample(&self, value: impl Into<u64>) {
        self.count(value.into());
    }

    fn count(&self, value: u64) {
        let last = self.0.last.replace(Some(value));
        for bin in self.0.bins.borrow_mut().iter_mut() {
            // With no branch on the value, which is often random.
            let holds = (*bin.values.start() <= value) & (value <= *bin.values.end());
            if bin.kind == Kind::Value {
                bin.hits += u64::from(holds);
            } else if holds {
                self.count_other(bin, value, last);
            }
        }
    }

    #[inline(never)]
    fn count_other(&self, bin: &mut Bin, value: u64, last: Option<u64>) {
        match bin.kind {
            Kind::After(from) => bin.hits += u64::from(last == Some(from)),
            _ => fail(format!("{}: {value} is in the illegal bin {}", self.0.path, bin.name)),
        }
    }
}

#[derive(Debug)]
struct CrossState {
    points: Vec<Point>,
    axes: Vec<Vec<Bin>>,
    hits: Vec<Cell<u64>>,
    ignored: RefCell<Vec<usize>>,
}

impl CrossState {
    fn names(&self, mut index: usize) -> Vec<&str> {
        let mut names = vec![""; self.axes.len()];
        for (name, axis) in names.iter_mut().zip(&self.axes).rev() {
            *name = &axis[index % axis.len()].name;
            index /= axis.len();
        }
        names
    }
}

/// Counts combinations of several points' bins. Clones share it.
#[derive(Clone, Debug)]
pub struct Cross(Rc<CrossState>);

impl Cross {
    /// Leaves out the combinations whose bin names `unwanted` accepts: `ignore_bins`.
    pub fn ignore(self, unwanted: impl Fn(&[&str]) -> bool) -> Self {
        self.0.ignored.borrow_mut().extend((0..self.0.hits.len()).filter(|&index| unwanted(&self.0.names(index))));
        self
    }

    /// Counts the combination of the points' latest samples, each in the first bin that holds it.
    pub fn sample(&self) {
        let index = self.0.points.iter().zip(&self.0.axes).try_fold(0, |index, (point, axis)| {
            let value = point.0.last.get()?;
            Some(index * axis.len() + axis.iter().position(|bin| bin.values.contains(&value))?)
        });
        if let Some(hits) = index.map(|index| &self.0.hits[index]) {
            hits.set(hits.get() + 1);
        }
    }
}
