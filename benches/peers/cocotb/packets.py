"""The stream workload as a cocotb test."""

import logging
import random
from collections.abc import Iterator
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource
from timing import measure

PERIOD_PS = 10_000
PACKET_BYTES = 4 * 256
PACKETS = 8


def pauses(chance: float) -> Iterator[bool]:
    while True:
        yield random.random() < chance


@cocotb.test()
async def through_the_fifo(dut: Any) -> None:
    dut.rst_ni.value = 0
    Clock(dut.clk_i, PERIOD_PS, unit="ps", impl="gpi").start()
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk_i, dut.rst_ni, reset_active_level=False)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk_i, dut.rst_ni, reset_active_level=False)
    ends: list[tuple[Any, float]] = [(source, 0.3), (sink, 0.5)]
    for end, chance in ends:
        end.log.setLevel(logging.WARNING)
        end.set_pause_generator(pauses(chance))
    await ClockCycles(dut.clk_i, 8)
    dut.rst_ni.value = 1

    async def one_round() -> None:
        for _ in range(PACKETS):
            packet = random.randbytes(PACKET_BYTES)
            await source.send(packet)
            assert (await sink.recv()).tdata == packet, "the packet came out wrong"

    await measure("A stream through a FIFO", "with cocotbext-axi", PERIOD_PS, one_round)
