//! A byte-wide map in the register layer's terms.

use super::map::{Map, Register};
use neckboard_core::registers::{self, Field, OnWrite};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

type Key = (Vec<(&'static str, u16, u8, u8)>, Option<(u16, u8)>);

/// The layer wants static lists, so each map's are made once and kept.
static KEPT: Mutex<BTreeMap<Key, &'static [registers::Register]>> = Mutex::new(BTreeMap::new());

impl Map {
    /// Its registers come in the same order.
    pub(crate) fn general(&self) -> registers::Map {
        let own = self.registers.iter().map(|it| (it.name, it.address, it.default, it.writable)).collect();
        let key = (own, self.soft_reset.map(|field| (field.register.address, field.mask)));
        let convert = || &*self.registers.iter().map(|register| self.convert(*register)).collect::<Vec<_>>().leak();
        let list = *KEPT.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert_with(convert);
        registers::Map::new(list).address_bits(8 * self.sub_address_bytes as u32).unmapped_reads_zero()
    }

    fn convert(&self, register: Register) -> registers::Register {
        let resets = self.soft_reset.filter(|field| field.register == register).map_or(0, |field| field.mask);
        let field = |name: &'static str, mask: u8| {
            let default = || u64::from((register.default & mask) >> mask.trailing_zeros());
            (mask != 0).then(|| Field::new(name, mask.into()).reset(Some(default())))
        };
        let fields = [
            field("the writable part", register.writable & !resets),
            field("the fixed part", !register.writable & !resets).map(|field| field.on_write(OnWrite::Ignore)),
            field("the reset bit", resets).map(Field::untested),
        ];
        let fields = fields.into_iter().flatten().collect::<Vec<_>>().leak();
        registers::Register::new(register.name, register.address.into(), 8, fields)
    }
}
