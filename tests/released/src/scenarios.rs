//! The scenarios. The model checks SDA on every clock meanwhile.

use crate::Eeprom;
use crate::model::{ADDRESS, WRITE_TIME};
use anyhow::anyhow;
use eeprom24x::{Eeprom24x, SlaveAddr};
use neckboard_bench::i2c::Nack;
use neckboard_bench::prelude::*;

pub async fn page_wrap(env: &Env<Eeprom>) -> Result<()> {
    env.i2c.write(ADDRESS, &[0x16, 1, 2, 3]).await?;
    delay(WRITE_TIME).await;
    let page = env.i2c.write_read(ADDRESS, &[0x10], 9).await?;
    check_eq("the page", page, vec![3, 0xff, 0xff, 0xff, 0xff, 0xff, 1, 2, 0xff])
}

pub async fn write_protect(env: &Env<Eeprom>) -> Result<()> {
    env.pins.wp_i.set(true);
    let refused = env.i2c.write(ADDRESS, &[0x00, 0x55]).await;
    check_eq("the write", refused, Err(Nack::Data { address: ADDRESS, index: 1 }))?;
    check_eq("the byte", env.i2c.write_read(ADDRESS, &[0x00], 1).await?, vec![0xff])
}

pub async fn abandoned_write(env: &Env<Eeprom>) -> Result<()> {
    env.i2c.write_read(ADDRESS, &[0x00, 0x55], 1).await?;
    check_eq("the byte", env.i2c.write_read(ADDRESS, &[0x00], 1).await?, vec![0xff])
}

pub async fn real_driver(env: &Env<Eeprom>) -> Result<()> {
    let mut driver = Eeprom24x::new_24x02(env.i2c.clone(), SlaveAddr::default());
    let written: [u8; 256] = rng().random();
    for (address, page) in (0..).step_by(8).zip(written.chunks(8)) {
        driver.write_page(address, page).map_err(|error| anyhow!("{error:?}"))?;
        let refusals = std::iter::repeat_with(|| driver.read_current_address()).take_while(Result::is_err).count();
        check_range("polls refused during the write", refusals, 100..300)?;
    }
    let mut read = [0; 256];
    driver.read_data(0, &mut read).map_err(|error| anyhow!("{error:?}"))?;
    check_eq("the memory", read, written)
}
