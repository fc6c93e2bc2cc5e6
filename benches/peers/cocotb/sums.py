"""The PicoRV32 workload as a cocotb test."""

import logging
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiLiteBus, AxiLiteRam
from timing import measure

PERIOD_PS = 10_000
PROGRAM = Path(__file__).resolve().parents[2] / "designs/rtl/sum.hex"
# Where the program keeps its sum, and after it the count of its rounds.
SUM = 0x400
LENGTH = 150


@cocotb.test()
async def sums(dut: Any) -> None:
    for pin in (dut.resetn, dut.irq, dut.pcpi_wr, dut.pcpi_rd, dut.pcpi_wait, dut.pcpi_ready):
        pin.value = 0
    Clock(dut.clk, PERIOD_PS, unit="ps", impl="gpi").start()
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
    bus = AxiLiteBus.from_prefix(dut, "mem_axi")
    memory = AxiLiteRam(bus, dut.clk, dut.resetn, reset_active_level=False, size=4096)
    memory.write_dwords(0, [int(line[:8], 16) for line in PROGRAM.read_text().splitlines()[1:]])

    async def one_round() -> None:
        dut.resetn.value = 0
        memory.write_dwords(SUM, [0, LENGTH])
        await ClockCycles(dut.clk, 8)
        dut.resetn.value = 1
        await RisingEdge(dut.trap)
        assert memory.read_dword(SUM) == sum(range(LENGTH)), "the sum is wrong"

    await measure("PicoRV32", "with cocotbext-axi", PERIOD_PS, one_round)
