//! PicoSoC's UART.

use neckboard_bench::prelude::*;

const CLOCK_HZ: u64 = mhz(48);
/// What it reads while no byte has come.
const EMPTY: u32 = u32::MAX;

design!(SimpleUart = "simpleuart", clock: clk at CLOCK_HZ, reset: resetn low, connect: |pins, _| pins.ser_rx.set(true));

async fn write(pins: PinsOf<SimpleUart>, bytes: &[u8]) {
    for &byte in bytes {
        pins.reg_dat_di.set(byte.into());
        pins.reg_dat_we.set(true);
        pins.reg_dat_wait.until(false).await;
        clocks(1).await;
        pins.reg_dat_we.set(false);
        clocks(rng().random_range(0..100)).await;
    }
}

async fn read(pins: PinsOf<SimpleUart>, count: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < count {
        bytes.push(pins.reg_dat_do.changed().await as u8);
        pins.reg_dat_re.set(true);
        pins.reg_dat_do.until(EMPTY).await;
        pins.reg_dat_re.set(false);
    }
    bytes
}

/// It sends and receives at once, also from a sender whose rate is a little off.
#[scenario(cases(slow = (120_000, 0.0), fast = (1_000_000, 0.0), hasty = (480_000, 2.0), tardy = (480_000, -2.0)))]
async fn talks(env: &Env<SimpleUart>, (baud, error): (u64, f64)) -> Result<()> {
    let (pins, format) = (env.pins, uart::Format::new(baud));
    let sender = uart::Sender::new(uart_pins!(pins, ser_), format).gaps(0.3).baud_error(error);
    let receiver = uart::Receiver::new(uart_pins!(pins, ser_), format);
    // A bit lasts two clocks longer than the divider says.
    pins.reg_div_di.set((CLOCK_HZ / baud - 2) as u32);
    pins.reg_div_we.set(0xf);
    clocks(1).await;
    pins.reg_div_we.set(0);

    let [out, back]: [[u8; 32]; 2] = rng().random();
    let (_, sent, _, came) =
        join!(write(pins, &out), receiver.take_bytes(out.len()), sender.send_bytes(&back), read(pins, back.len()));
    check_eq("what it sent", sent, out.to_vec())?;
    check_eq("what it received", came, back.to_vec())
}
