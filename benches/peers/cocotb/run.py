"""Builds each design for cocotb, runs its tests and prints their rows. scripts/bench-peers sets the tools up."""

import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]


def run(tests: str, top: str, sources: list[Path]) -> None:
    build = ROOT / "target/peers/cocotb" / top
    rows, build_log, test_log = build / "rows.tsv", build / "build.log", build / "test.log"
    print(f"Running cocotb, with its logs in {build}", file=sys.stderr)
    runner = get_runner("verilator")
    runner.build(
        sources=[HERE / "ports_only.vlt", *sources],
        hdl_toplevel=top,
        build_args=["--no-public-flat-rw", "-Wno-fatal"],
        build_dir=build,
        timescale=("1ns", "1ps"),
        log_file=build_log,
    )
    rows.unlink(missing_ok=True)
    results = runner.test(tests, top, seed=1, plusargs=[f"+rows={rows}"], log_file=test_log)
    _, failed = get_results(results)
    if failed:
        sys.exit(test_log.read_text())
    print(rows.read_text(), end="")


def main() -> None:
    lm1269 = [ROOT / name for name in (ROOT / "rtl/lm1269.f").read_text().split()]
    run("traffic", "lm1269_on_bus", [*lm1269, HERE / "lm1269_on_bus.sv"])
    run("packets", "stream_fifo", [ROOT / "benches/designs/rtl/stream_fifo.sv"])
    run("sums", "picorv32_axi", [ROOT / "target/outside/picorv32/picorv32.v"])


if __name__ == "__main__":
    main()
