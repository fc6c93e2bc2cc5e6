//! Strategies that reach what an even mix of evenly spread values does not.

use proptest::prelude::*;
use proptest::strategy::{NewTree, Union};
use proptest::test_runner::TestRunner;
use std::cell::RefCell;
use std::fmt::Debug;
use std::ops::RangeInclusive;

/// The steps in one stretch of a swarm.
const STRETCH: RangeInclusive<u64> = 8..=128;

/// A length, a rate or a pause. Each power of two is as likely as the next, and the ends of the range and the
/// neighbours of powers of two, where counters overflow, come more often. It shrinks towards the range's start.
///
/// # Panics
/// If the range is empty.
pub fn long_tail(range: RangeInclusive<u64>) -> BoxedStrategy<u64> {
    let (least, most) = range.into_inner();
    assert!(least <= most, "the range {least}..={most} is empty");
    let bits = |value: u64| u64::BITS - value.leading_zeros();
    let value = move |(width, kind, fraction): (u32, u8, u64)| {
        let power = 1_u128 << width >> 1;
        let (low, high) = (power.max(least.into()), (2 * power).saturating_sub(1).min(most.into()));
        let value = match kind {
            0..=11 => low + (((high - low + 1) * u128::from(fraction)) >> 64),
            12 => power.saturating_sub(1),
            13 => power,
            14 => power + 1,
            _ => most.into(),
        };
        value.clamp(least.into(), most.into()) as u64
    };
    (bits(least)..=bits(most), 0..16_u8, any::<u64>()).prop_map(value).boxed()
}

/// Mixes kinds of step by weight, as `prop_oneof!` does, but in stretches of 8 to 128 steps that each leave out
/// about half of the kinds. So a queue gets to fill with no pops, and a timer to run out with no reset.
///
/// # Panics
/// If no kind has any weight.
pub fn swarm<S: Debug + 'static>(kinds: impl IntoIterator<Item = (u32, BoxedStrategy<S>)>) -> BoxedStrategy<S> {
    let kinds: Vec<_> = kinds.into_iter().filter(|(weight, _)| *weight > 0).collect();
    assert!(!kinds.is_empty(), "a swarm needs a kind of step with some weight");
    Swarm { stretch: RefCell::new((0, Union::new_weighted(kinds.clone()).boxed())), kinds }.boxed()
}

#[derive(Debug)]
struct Swarm<S: Debug> {
    kinds: Vec<(u32, BoxedStrategy<S>)>,
    /// The steps that are left of it, and its mix.
    stretch: RefCell<(u64, BoxedStrategy<S>)>,
}

impl<S: Debug + 'static> Strategy for Swarm<S> {
    type Tree = <BoxedStrategy<S> as Strategy>::Tree;
    type Value = S;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (left, mix) = &mut *self.stretch.borrow_mut();
        while *left == 0 {
            let kept = prop::collection::vec(any::<bool>(), self.kinds.len()).boxed().new_tree(runner)?.current();
            let kinds: Vec<_> =
                self.kinds.iter().zip(kept).filter(|(_, kept)| *kept).map(|(kind, _)| kind.clone()).collect();
            if !kinds.is_empty() {
                (*left, *mix) = (long_tail(STRETCH).new_tree(runner)?.current(), Union::new_weighted(kinds).boxed());
            }
        }
        *left -= 1;
        mix.new_tree(runner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::sequence::Pool;

    fn draw<S: Clone + Debug + 'static>(strategy: BoxedStrategy<S>, count: usize) -> Vec<S> {
        Pool::random(strategy, count, 1).sequence().collect()
    }

    #[test]
    fn a_long_tail_reaches_both_ends_and_every_size_between() {
        let values = draw(long_tail(3..=1_000_000), 2000);
        assert_eq!((values.iter().min(), values.iter().max()), (Some(&3), Some(&1_000_000)));
        assert!((2..19).all(|bit| values.iter().filter(|value| value.ilog2() == bit).count() > 50));
        assert!([255, 256, 257].iter().all(|edge| values.contains(edge)));
        assert_eq!(draw(long_tail(0..=0), 50), [0; 50]);
        assert!(draw(long_tail(0..=u64::MAX), 200).contains(&u64::MAX));
    }

    #[test]
    fn a_swarm_has_long_stretches_without_each_kind() {
        let steps = draw(swarm((0..4).map(|kind| (1, Just(kind).boxed()))), 2000);
        for kind in 0..4 {
            // In an even mix, a gap of 100 comes once in 10^12 steps.
            assert!(steps.split(|step| *step == kind).any(|gap| gap.len() > 100));
            assert!(steps.iter().filter(|step| **step == kind).count() > 200);
        }
    }
}
