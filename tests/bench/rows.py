"""The measurements. Each gives rows of the table, with both sides measured in turn."""
import json
import random
import shutil
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from measure import Command, Cost, in_turn, output_of, run
from viewer import slowest_jump
from workloads import BUILD, GLREEL, OPENARENA, Traces, Workload, recorded


@dataclass(frozen=True)
class Row:
    """`ratio` is the better for glreel the larger it is, and should be at least `target`."""
    measure: str
    ours: str
    theirs: str
    ratio: float
    target: float


@dataclass
class Bench:
    workloads: list[Workload]
    runs: int
    traces: Path
    scratch: Path  # Also the home and the cache folder of all that runs.
    wants_avx2: bool
    replay_costs: dict[str, list[Cost]] = field(default_factory=dict)

    def all_traces(self) -> Iterator[Traces]:
        return (recorded(workload, self.traces) for workload in self.workloads)

    def main_traces(self) -> Traces:
        """For the rows that take one workload: openarena, unless others were chosen."""
        return recorded(self.workloads[0], self.traces)

    def replay_cost(self, traces: Traces) -> list[Cost]:
        """Ours, theirs and, if that row is wanted, ours with AVX2. Several rows share them."""
        name = traces.workload.name
        if name not in self.replay_costs:
            held = [replay(traces, "--simd", "AVX2")] if self.wants_avx2 else []
            self.replay_costs[name] = in_turn(self.runs, replay(traces), retrace(traces), *held)
        return self.replay_costs[name]

    def empty_cache(self) -> None:
        shutil.rmtree(self.scratch / "glreel", ignore_errors=True)


def replay(traces: Traces, *options: str) -> Command:
    return [GLREEL, "replay", traces.imported, *options]


def retrace(traces: Traces) -> Command:
    return [traces.workload.retracer, "-b", "--headless", traces.apitrace]


def time_row(measure: str, ours: Cost, theirs: Cost, target: float) -> Row:
    return Row(measure, f"{ours.seconds:.3f} s", f"{theirs.seconds:.3f} s",
               theirs.seconds / ours.seconds, target)


def size_row(measure: str, ours: float, theirs: float, target: float) -> Row:
    return Row(measure, f"{ours / 1e6:.2f} MB", f"{theirs / 1e6:.2f} MB", theirs / ours, target)


def replay_speed(bench: Bench) -> Iterator[Row]:
    ratios = []
    for traces in bench.all_traces():
        name = traces.workload.name
        ours, theirs = bench.replay_cost(traces)[:2]
        ratios.append(theirs.seconds / ours.seconds)
        yield time_row(f"Replay, {name}", ours, theirs, 2 if name == "openarena" else 1)
    yield Row("Replay, geometric mean", "", "", statistics.geometric_mean(ratios), 2)


def avx2_speed(bench: Bench) -> Iterator[Row]:
    costs = map(bench.replay_cost, bench.all_traces())
    mean = statistics.geometric_mean([theirs.seconds / ours.seconds for _, theirs, ours in costs])
    yield Row("Replay with AVX2, geometric mean", "", "", mean, 1.5)


def thread_scaling(bench: Bench) -> Iterator[Row]:
    traces = bench.main_traces()
    two, one = in_turn(bench.runs, *(replay(traces, "--threads", count) for count in "21"))
    yield time_row(f"2 threads against 1, {traces.workload.name}", two, one, 1.7)


def peak_memory(bench: Bench) -> Iterator[Row]:
    traces = bench.main_traces()
    ours, theirs = bench.replay_cost(traces)[:2]
    yield size_row(f"Peak memory, {traces.workload.name}", ours.peak_bytes, theirs.peak_bytes, 2)


def call_cost(bench: Bench) -> Iterator[Row]:
    millions = 20
    program: Command = [BUILD / "tests/bench/colors", str(millions)]
    output = bench.scratch / "colors"
    alone, *recorders = in_turn(bench.runs, program,
                                [GLREEL, "record", "-o", output, "--", *program],
                                ["apitrace", "trace", "-o", output, *program],
                                before_each=lambda: output.unlink(missing_ok=True))
    ours, theirs = ((cost.seconds - alone.seconds) * 1000 / millions for cost in recorders)
    yield Row("Added to a recorded call", f"{ours:.1f} ns", f"{theirs:.1f} ns", theirs / ours, 8)


def frame_rate(bench: Bench) -> Iterator[Row]:
    # The game counts `wait` down twice a frame, so both sides draw the same 600 frames.
    game = [*OPENARENA, "+wait", "1200", "+quit"]
    ours, alone = in_turn(
        bench.runs, [GLREEL, "record", "--force", "-o", bench.scratch / "game.reel", "--", *game],
        game)
    yield time_row("openarena recorded, against unrecorded", ours, alone, 0.95)


def trace_size(bench: Bench) -> Iterator[Row]:
    traces = bench.main_traces()
    name, ours = traces.workload.name, traces.reel.stat().st_size
    yield size_row(f"Trace size, {name}", ours, traces.apitrace.stat().st_size, 8)
    gzipped, packed = bench.scratch / "raw.gz", bench.scratch / "raw.zst"
    run(["apitrace", "repack", "--zlib", traces.apitrace, gzipped])
    run(["sh", "-c", 'gzip -dc "$1" | zstd -3 --long=27 >"$2"', "sh", gzipped, packed])
    yield size_row("The same, against zstd -3 --long=27", ours, packed.stat().st_size, 1)


def dump_speed(bench: Bench) -> Iterator[Row]:
    traces = bench.main_traces()
    ours, theirs = in_turn(bench.runs, [GLREEL, "dump", traces.imported],
                           ["apitrace", "dump", traces.apitrace])
    yield time_row(f"Dump, {traces.workload.name}", ours, theirs, 5)


def length_scaling(bench: Bench) -> Iterator[Row]:
    glreel, program = str(GLREEL), str(BUILD / "tests/apps/courtyard")
    # Even the shorter one goes once around the journal, whose pages count as memory.
    paths = {frames: f"{bench.scratch}/{frames}.reel" for frames in (10000, 1000)}
    records = in_turn(bench.runs, *([glreel, "record", "--force", "-o", path, "--",
                                     program, str(frames)]
                                    for frames, path in paths.items()))
    replays = in_turn(bench.runs, *([glreel, "replay", path] for path in paths.values()))
    for name, (long, short) in (("record", records), ("replay", replays)):
        yield time_row(f"10 times the frames against 1, {name}", long, short, 1 / 11)
        yield size_row(f"The same, memory of {name}", long.peak_bytes, short.peak_bytes, 0.9)


def seeking(bench: Bench) -> Iterator[Row]:
    traces = bench.main_traces()
    calls = json.loads(output_of([GLREEL, "info", "--json", traces.imported]))["calls"]
    last_swap = output_of(["apitrace", "dump", "--calls=*/frame", traces.apitrace]).split("\n")
    their_last = [line.split()[0] for line in last_swap if line[:1].isdigit()][-1]
    cold, theirs = in_turn(
        bench.runs, [GLREEL, "state", traces.imported, "--call", "last", "--json"],
        [traces.workload.retracer, "--headless", "-D", their_last, traces.apitrace],
        before_each=bench.empty_cache)
    yield time_row(f"State at the last call, empty cache, {traces.workload.name}", cold, theirs, 15)

    pictures = bench.scratch / "pictures"
    run([GLREEL, "replay", traces.imported, "--calls", "last", "-o", pictures])
    places = [str(call) for call in random.Random(1).sample(range(calls // 100, calls), 12)]
    questions: dict[str, Command] = {
        "State": [GLREEL, "state", traces.imported, "--json", "--call"],
        "Picture": [GLREEL, "replay", traces.imported, "-o", pictures, "--calls"]}
    for name, question in questions.items():
        costs = in_turn(bench.runs, *([*question, place] for place in places))
        slowest = max(costs, key=lambda cost: cost.seconds)
        yield time_row(f"{name} at the slowest of 12 calls, warm cache", slowest, theirs, 100)
    jump = slowest_jump(GLREEL, traces.imported, [int(place) for place in places], bench.runs)
    yield time_row("The same picture in the viewer", Cost(jump, 0), theirs, 100)


ROWS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "replay": replay_speed, "avx2": avx2_speed, "threads": thread_scaling, "memory": peak_memory,
    "call-cost": call_cost, "frame-rate": frame_rate, "size": trace_size, "dump": dump_speed,
    "length": length_scaling, "seek": seeking}
