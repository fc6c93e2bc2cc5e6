"""Builds the LM1269 for cocotb, runs traffic.py and prints its rows. scripts/bench-peers sets the tools up."""

import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
BUILD = ROOT / "target/peers/cocotb"
TOP = "lm1269_on_bus"


def main() -> None:
    rtl = [ROOT / name for name in (ROOT / "rtl/lm1269.f").read_text().split()]
    rows, build_log, test_log = BUILD / "rows.tsv", BUILD / "build.log", BUILD / "test.log"
    print(f"Running cocotb, with its logs in {BUILD}", file=sys.stderr)
    runner = get_runner("verilator")
    runner.build(
        sources=[HERE / "ports_only.vlt", *rtl, HERE / f"{TOP}.sv"],
        hdl_toplevel=TOP,
        build_args=["--no-public-flat-rw"],
        build_dir=BUILD,
        timescale=("1ns", "1ps"),
        log_file=build_log,
    )
    rows.unlink(missing_ok=True)
    results = runner.test("traffic", TOP, seed=1, plusargs=[f"+rows={rows}"], log_file=test_log)
    _, failed = get_results(results)
    if failed:
        sys.exit(test_log.read_text())
    print(rows.read_text(), end="")


if __name__ == "__main__":
    main()
