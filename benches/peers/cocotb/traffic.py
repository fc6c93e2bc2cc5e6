"""The LM1269 workload as cocotb tests."""

import logging
import random
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.i2c import I2cMaster
from timing import measure

ADDRESS = 0x6E
DAC1 = 0x04
# 12 MHz, to the nearest period that has two equal halves.
PERIOD_PS = 83_334
# I2cMaster spends two of its bit times on each bit, so this puts 400 kHz on SCL.
MASTER_SPEED = 800e3


async def power_up(dut: Any) -> I2cMaster:
    for pin in (dut.rst_ni, dut.osd_sel_i, dut.osd_rgb_i, dut.clamp_i, dut.hflyback_i, dut.vcc_low_i):
        pin.value = 0
    master = I2cMaster(sda=dut.sda, sda_o=dut.master_sda_i, scl=dut.scl_i, speed=MASTER_SPEED)
    master.log.setLevel(logging.WARNING)
    dut.scl_i.value = 1
    Clock(dut.clk_i, PERIOD_PS, unit="ps", impl="gpi").start()
    await ClockCycles(dut.clk_i, 4)
    dut.rst_ni.value = 1
    await ClockCycles(dut.clk_i, 16)
    return master


async def write_and_read_back(master: I2cMaster) -> None:
    data = random.randbytes(4)
    await master.write(ADDRESS, [DAC1, *data])
    await master.send_stop()
    await master.write(ADDRESS, [DAC1])
    read = await master.read(ADDRESS, len(data))
    await master.send_stop()
    assert read == data, "the registers read back wrong"


async def measure_traffic(how: str, master: I2cMaster, length: int) -> None:
    async def one_round() -> None:
        for _ in range(length):
            await write_and_read_back(master)

    await measure("LM1269", how, PERIOD_PS, one_round)


async def read_outputs(dut: Any) -> None:
    outputs = [signal for name, signal in dut._items() if name.endswith("_o")]
    assert outputs, "no output is visible"
    edge = RisingEdge(dut.clk_i)
    while True:
        await edge
        for output in outputs:
            _ = output.value


@cocotb.test()
async def bus_only(dut: Any) -> None:
    await measure_traffic("checking the bytes read back", await power_up(dut), length=50)


@cocotb.test()
async def every_clock(dut: Any) -> None:
    master = await power_up(dut)
    cocotb.start_soon(read_outputs(dut))
    await measure_traffic("also reading every output on every clock", master, length=5)
