"""The programs that are measured, and their traces, which each tool records once."""
import json
import sys
from dataclasses import dataclass
from pathlib import Path

from measure import Failure, output_of, run

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
GLREEL = BUILD / "bin/glreel"
SCREENSAVERS = Path("/usr/libexec/xscreensaver")
OPENARENA = ("/usr/games/openarena +set s_initsound 0 +set net_enabled 0 +set r_fullscreen 0 "
             "+set r_mode 4 +set cl_renderer opengl1 +set timedemo 1 +set nextdemo quit "
             "+demo demo088-test1").split()


@dataclass(frozen=True)
class Workload:
    name: str
    command: list[str]
    frames: int
    api: str = "gl"  # As `apitrace trace --api` takes it.

    @property
    def retracer(self) -> str:
        return "eglretrace" if self.api == "egl" else "glretrace"


def screensaver(name: str) -> Workload:
    return Workload(name, [str(SCREENSAVERS / name), "-delay", "0"], 300, "egl")


WORKLOADS = [
    Workload("openarena", OPENARENA, 600),
    Workload("neverball", ["/usr/games/neverball"], 300),
    Workload("chromium-bsu", ["/usr/games/chromium-bsu"], 300),
    Workload("glxgears", ["glxgears"], 3000),
    *map(screensaver, ["atunnel", "glplanet", "cityflow", "lament", "handsy", "sballs"]),
]


@dataclass(frozen=True)
class Traces:
    """The same number of frames of one program."""
    workload: Workload
    reel: Path
    apitrace: Path
    imported: Path  # The calls of `apitrace`, so that both sides replay the same work.


def record_with_apitrace(workload: Workload, path: Path, seconds: float) -> None:
    """apitrace cannot stop at a frame, so it runs for too long and its trace is cut to length."""
    whole, cut = path.with_suffix(".whole"), path.with_suffix(".cut")
    for _ in range(4):
        whole.unlink(missing_ok=True)
        run(["apitrace", "trace", "--api", workload.api, "-o", whole, *workload.command], seconds)
        run(["apitrace", "trim", f"--frames=0-{workload.frames - 1}", "-o", cut, whole])
        whole.unlink()
        if json.loads(output_of(["apitrace", "info", cut]))["FramesCount"] >= workload.frames:
            cut.rename(path)
            return
        seconds *= 2
    raise Failure(f"{workload.name} does not reach {workload.frames} frames under apitrace")


def import_trace(traces: Traces) -> None:
    run([GLREEL, "import", traces.apitrace, "-o", traces.imported])
    info = json.loads(output_of([GLREEL, "info", "--json", traces.imported]))
    skipped = [use["name"] for use in info["unsupported"]]
    if skipped:
        traces.imported.unlink()
        raise Failure(f"a replay of {traces.workload.name} would skip {', '.join(skipped)}")


def recorded(workload: Workload, folder: Path) -> Traces:
    traces = Traces(workload, *(folder / f"{workload.name}.{ending}"
                                for ending in ("reel", "trace", "imported.reel")))
    if not (traces.reel.exists() and traces.apitrace.exists()):
        print(f"recording {workload.name} into {folder}", file=sys.stderr)
        traces.apitrace.unlink(missing_ok=True)
        traces.imported.unlink(missing_ok=True)
        cost = run([GLREEL, "record", "--force", "-o", traces.reel,
                    "--frames", str(workload.frames), "--", *workload.command])
        info = json.loads(output_of([GLREEL, "info", "--json", traces.reel]))
        if info["frames"] < workload.frames:
            raise Failure(f"{workload.name} ended before its {workload.frames} frames")
        record_with_apitrace(workload, traces.apitrace, 1.5 * cost.seconds + 1)
    if not traces.imported.exists():
        import_trace(traces)
    return traces
