"""Measures glreel beside apitrace on llvmpipe, and prints a Markdown table. Needs an X display."""
import argparse
import os
import sys
import tempfile
from pathlib import Path

from measure import Failure
from rows import ROWS, Bench, Row
from workloads import BUILD, WORKLOADS


def parse_arguments() -> argparse.Namespace:
    names = [*ROWS, *(workload.name for workload in WORKLOADS)]
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--only", nargs="+", default=[], choices=names, metavar="NAME",
                        help="these measurements or workloads: " + ", ".join(names))
    parser.add_argument("--runs", type=int, default=5, help="take the median of so many (5)")
    parser.add_argument("--traces", type=Path, default=BUILD / "bench",
                        help="where recordings are kept from run to run (build/bench)")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def print_row(row: Row) -> None:
    verdict = "met" if row.ratio >= row.target else "missed"
    print(f"| {row.measure:<48} | {row.ours:>9} | {row.theirs:>9} | {row.ratio:>6.2f} "
          f"| {row.target:>6.3g} | {verdict:<6} |", flush=True)


def print_heading(runs: int) -> None:
    processor = next((line.partition(":")[2].strip()
                      for line in Path("/proc/cpuinfo").read_text().splitlines()
                      if line.startswith("model name")), "an unknown processor")
    print(f"{len(os.sched_getaffinity(0))} cores of {processor}; whole processes, median of {runs}."
          " A larger ratio is better for glreel.\n")
    print(f"| {'Measure':<48} | {'glreel':>9} | {'Other':>9} | {'Ratio':>6} | Target | Result |")
    print(f"|{'-' * 50}|{'-' * 10}:|{'-' * 10}:|{'-' * 7}:|{'-' * 7}:|{'-' * 8}|")


def main() -> int:
    arguments = parse_arguments()
    rows = [name for name in ROWS if name in arguments.only] or list(ROWS)
    workloads = [each for each in WORKLOADS if each.name in arguments.only] or WORKLOADS
    arguments.traces.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.traces) as folder:
        scratch = Path(folder).resolve()
        os.environ.update(HOME=str(scratch), XDG_CACHE_HOME=str(scratch), SDL_AUDIODRIVER="dummy",
                          LIBGL_ALWAYS_SOFTWARE="1", GALLIUM_DRIVER="llvmpipe", vblank_mode="0")
        bench = Bench(workloads, arguments.runs, arguments.traces.resolve(), scratch,
                      wants_avx2="avx2" in rows)
        print_heading(arguments.runs)
        failed = False
        for name in rows:
            try:
                for row in ROWS[name](bench):
                    print_row(row)
            except (Failure, OSError) as failure:
                print(f"bench: {name}: {failure}", file=sys.stderr)
                failed = True
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
