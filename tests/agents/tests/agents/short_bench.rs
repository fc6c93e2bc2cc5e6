use neckboard_bench::{check::Expected, prelude::*};

design!(Pipe = "pipe", clock: clk at mhz(100), reset: rst high);

/// Every word comes out as it went in, whatever the back-pressure.
#[scenario]
async fn keeps_the_words(env: &Env<Pipe>) -> Result<()> {
    let input = stream::Source::new(stream_pins!(env.pins, s_axis_)).gaps(0.3);
    let output = stream::Sink::new(stream_pins!(env.pins, m_axis_)).stalls(0.5);
    let expected = Expected::new("the beats");
    let scoreboard = expected.clone();
    input.monitor().on_transfer(move |beat| expected.push(beat));
    output.monitor().on_transfer(move |beat| scoreboard.observe(beat));

    let words: Vec<u32> = rng().random_iter().take(1000).collect();
    input.send_all(&words).await;
    check_eq("the words", output.take(words.len()).await, words)
}
