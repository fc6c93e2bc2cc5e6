use neckboard_bench::prelude::*;

design!(Counter = "counter", clock: clk_i at mhz(100), reset: rst_ni low);

/// It counts while it is enabled.
#[scenario]
async fn counts(env: &Env<Counter>) -> Result<()> {
    env.pins.en_i.set(true);
    clocks(5).await;
    check_eq("the count", env.pins.count_o.get(), 5)
}
