"""Runs whole processes, and takes the median of their times and peak memory."""
import os
import shlex
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class Failure(Exception):
    """A program did not do what a measurement needs."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: float


def run(command: Command, stop_after: float | None = None) -> Cost:
    """Output is thrown away. With `stop_after`, the program gets SIGTERM after so many seconds."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                                   stderr=errors, start_new_session=stop_after is not None)
        if stop_after is not None:
            time.sleep(stop_after)
            os.killpg(process.pid, signal.SIGTERM)  # apitrace would leave its program running.
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0 and stop_after is None:
            errors.seek(0)
            said = errors.read()[-2000:].decode(errors="replace")
            raise Failure(f"{shlex.join(map(str, command))} ended with status "
                          f"{process.returncode}\n{said}")
    return Cost(seconds, usage.ru_maxrss * 1024)


def output_of(command: Command) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def in_turn(runs: int, *sides: Command,
            before_each: Callable[[], None] | None = None) -> list[Cost]:
    """The median cost of each side. They alternate, so that a busy moment hits all alike."""
    costs: list[list[Cost]] = [[] for _ in sides]
    for _ in range(runs):
        for side, command in enumerate(sides):
            if before_each:
                before_each()
            costs[side].append(run(command))
    return [Cost(statistics.median(cost.seconds for cost in side),
                 statistics.median(cost.peak_bytes for cost in side)) for side in costs]
