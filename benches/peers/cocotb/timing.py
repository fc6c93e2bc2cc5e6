"""Times a workload, and appends a row of figures to the file that +rows names."""

import time
from collections.abc import Awaitable, Callable

import cocotb
from cocotb.simtime import get_sim_time

# Each figure is the best of this many, since other processes only ever slow a run.
ROUNDS = 7


async def measure(workload: str, how: str, period_ps: int, one_round: Callable[[], Awaitable[None]]) -> None:
    """`workload` begins the title of neckboard's own row."""
    best = 0.0
    for _ in range(ROUNDS):
        started_ps, started = get_sim_time("ps"), time.perf_counter()
        await one_round()
        best = max(best, (get_sim_time("ps") - started_ps) / period_ps / (time.perf_counter() - started))
    append_row(f"{workload}\tcocotb {cocotb.__version__}, {how}\t{best / 1e6}")


def append_row(row: str) -> None:
    with open(str(cocotb.plusargs["rows"]), "a") as rows:
        print(row, file=rows)
