//! The same benches must catch the bug that `build.rs` patches into a copy of each design.

use neckboard_bench::verilator_sys::Top;
use neckboard_bench::{Failure, Options, include_top, suite};

const SEEDS: usize = 6;

/// `scenario` must fail with `text` in its message. One seed may miss the bug.
fn failures(top: &'static Top, scenario: &str, text: &str) -> Vec<Failure> {
    let (suite, dir) = (suite!(""), tempfile::tempdir().unwrap());
    let scenario =
        suite.scenarios().iter().find(|found| found.full_name() == scenario).expect("it has no such scenario");
    let fail = |seed| {
        let mut options = Options::default();
        (options.seed, options.top, options.files) = (seed, Some(top), Some(dir.path().join("run")));
        let failure = scenario.run(&options).result.err()?;
        assert!(failure.message.contains(text), "seed {seed} failed {failure}");
        Some(failure)
    };
    let failures: Vec<Failure> = (0..SEEDS as u64).filter_map(fail).collect();
    assert!(failures.len() >= SEEDS - 1, "only {} of {SEEDS} seeds caught the bug", failures.len());
    failures
}

fn assert_shrunk(failure: &Failure) {
    let listed = failure.context.iter().skip_while(|line| !line.starts_with("shrunk from 400 steps to")).skip(1);
    println!("{failure}");
    assert!((1..=5).contains(&listed.count()), "{failure}");
}

macro_rules! caught {
    ($($name:ident = $top:literal, $scenario:literal, $text:literal $(, $check:ident)?;)*) => {$(
        #[test]
        fn $name() {
            include_top!(#[allow(dead_code)] mod rtl = $top);
            let _failures = failures(&rtl::TOP, $scenario, $text);
            $(_failures.iter().for_each($check);)?
        }
    )*};
}

caught! {
    a_word_that_passes_only_if_wanted = "prim_fifo_sync_bug", "prim_fifo_sync::streams::starved", "rdata_o";
    storage_on_the_wrong_clock = "prim_fifo_async_bug", "prim_fifo_async::crosses::slow_reader", "the words";
    a_waiting_winner_that_loses_its_turn = "prim_arbiter_ppc_bug", "prim_arbiter_ppc::takes_turns", "_o";
    a_wrong_syndrome = "prim_secded_39_32_dec_bug", "prim_secded_39_32_dec::corrects_one_and_detects_two", "bit 27";
    a_lost_borrow = "picorv32_axi_bug", "picorv32_axi::programs", "the registers", assert_shrunk;
    an_unsigned_comparison = "picorv32_wb_bug", "picorv32_wb::programs", "expected", assert_shrunk;
    a_bit_that_is_a_clock_too_long = "simpleuart_bug", "simpleuart::talks::fast", "bit_time";
    a_missing_dummy_clock = "spiflash_bug", "spiflash::reads::quad", "the bytes from";
    a_read_that_does_not_clear = "block_apb_bug", "block_apb::reg_policies", "status.events";
    an_ignored_strobe = "block_axi_bug", "block_axi::reg_strobes", "divider";
    a_zero_that_clears = "block_wishbone_bug", "block_wishbone::reg_policies", "pending";
}
