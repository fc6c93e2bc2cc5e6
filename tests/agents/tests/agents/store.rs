//! The store behind every bus's memory.

use crate::bus::Bridges;
use crate::verdicts::passes;
use apb::{Master, Memory, Store, Unwritten};
use neckboard_bench::prelude::*;

#[test]
fn it_is_sparse_and_little_endian() {
    let store = Store::new().unwritten(Unwritten::Byte(0xee));
    store.load(u64::MAX - 9, &[1, 2, 3, 4]);
    store.write(6, 4, 0x0a0b_0c0d);
    assert_eq!(store.read(u64::MAX - 10, 6), 0xee04_0302_01ee);
    assert_eq!(store.dump(5, 6), [0xee, 0x0d, 0x0c, 0x0b, 0x0a, 0xee]);
}

#[test]
fn unwritten_bytes_are_random_but_stay_the_same() {
    let store = Store::new();
    let before = store.read(0, 8);
    assert_ne!(before, store.read(8, 8));
    store.load(0, &[0x5a]);
    assert_eq!(store.read(0, 8), before & !0xff | 0x5a);
}

#[test]
fn buses_can_share_it_and_a_hook_can_write_it() {
    passes(4, async |env: &Env<Bridges>| {
        let store = Store::new();
        let own = store.clone();
        store.on_access(move |access| own.write(0x100, 4, access.address));
        Memory::new(apb_pins!(env.pins, m_apb_)).with_store(&store);
        Memory::new(axi_lite_pins!(env.pins, m_axil_)).with_store(&store);
        let (narrow, wide) = (Master::new(apb_pins!(env.pins, s_apb_)), Master::new(axi_lite_pins!(env.pins, s_axil_)));
        wide.write(8, 0x1122_3344_5566_7788).await?;
        narrow.write_bytes(12, 0xaabb_ccdd, 0b0110).await?;
        check_eq("the last address", narrow.read(0x100).await?, 12)?;
        check_eq("the word", wide.read(8).await?, 0x11bb_cc44_5566_7788)
    });
}
