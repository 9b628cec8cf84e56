"""How long the viewer takes to deliver the picture at a call that it jumps to."""
import json
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from measure import Failure


@contextmanager
def viewing(glreel: Path, trace: Path) -> Iterator[Callable[[str], bytes]]:
    """Gives a function that puts a question to a new server, as the page does."""
    with subprocess.Popen([glreel, "view", "--no-browser", trace], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, text=True) as server:
        address = urlsplit(server.stdout.readline().strip())
        if not address.port:
            raise Failure(f"glreel view did not start\n{server.communicate()[1]}")

        def ask(question: str) -> bytes:
            while True:
                connection.request("GET", f"{address.path}api/{question}")
                response = connection.getresponse()
                body = response.read()
                if response.status == 200:
                    return body
                if response.status != 202:
                    raise Failure(f"the viewer answered {question} with {body!r}")
                time.sleep(json.loads(body)["pause"] / 1000)

        try:
            with closing(HTTPConnection(address.hostname, address.port)) as connection:
                yield ask
        finally:
            server.terminate()


def slowest_jump(glreel: Path, trace: Path, calls: Sequence[int], runs: int) -> float:
    """In seconds, from the request to the picture's last byte: the largest of the calls' medians.

    The cache is warmed first. Each run has a new server, which remembers no picture.
    """
    with viewing(glreel, trace) as ask:
        ask("checkpoints")
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(runs):
        with viewing(glreel, trace) as ask:
            for call, times in zip(calls, seconds):
                start = time.perf_counter()
                ask(f"picture?call={call}")
                times.append(time.perf_counter() - start)
    return max(map(statistics.median, seconds))
