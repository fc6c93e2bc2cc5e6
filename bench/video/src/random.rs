//! Random steps for this agent, as lines of a script.

use crate::script::SIGNALS;
use neckboard_core::random::long_tail;
use proptest::prelude::*;
use proptest::sample::select;

/// Makes one video signal absent, stuck or late by up to `most_clocks`, or makes it or all of them normal again.
pub fn video_faults(most_clocks: u64) -> BoxedStrategy<String> {
    let how = prop_oneof![
        1 => Just("normal".to_owned()),
        3 => Just("absent".to_owned()),
        1 => Just("stuck".to_owned()),
        3 => long_tail(1..=most_clocks).prop_map(|clocks| format!("late {clocks}")),
    ];
    prop_oneof![
        1 => Just(SIGNALS.map(|signal| format!("video {signal} normal")).join("\n")),
        2 => (select(&SIGNALS[..]), how).prop_map(|(signal, how)| format!("video {signal} {how}")),
    ]
    .boxed()
}
