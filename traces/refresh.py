#!/usr/bin/python3
"""Renders the expected frames of the traces here, with the glreel in build/.

If a frame has changed, this also raises renderer_revision. The frozen version-1.reel is only read.
"""
import argparse
import re
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
GLREEL = ROOT / "build/bin/glreel"
HASHES = HERE / "hashes.txt"
REVISION = ROOT / "replay/revision.h"
REVISION_NUMBER = re.compile(r"(?<=renderer_revision = )\d+")
FRAMES = 3

Hashes = dict[tuple[str, int], str]  # By trace and frame.


def record(name: str) -> None:
    """From the program's own folder, so that the trace holds no path of this machine."""
    subprocess.run([GLREEL, "record", "--force", "-o", HERE / f"{name}.reel",
                    "--screenshots", str(FRAMES - 1), "--", f"./{name}", str(FRAMES)],
                   cwd=ROOT / "build/tests/apps", check=True)


def render(trace: Path) -> Hashes:
    with tempfile.TemporaryDirectory() as folder:
        replay = subprocess.run([GLREEL, "replay", trace, "--hash", "-o", folder],
                                stdout=subprocess.PIPE, text=True)
        # The frozen trace has calls that no glreel can replay.
        if replay.returncode not in (0, 3):
            raise SystemExit(f"{trace.name} cannot be replayed")
        last = max(Path(folder).iterdir())
        (HERE / "expected" / f"{trace.stem}.png").write_bytes(last.read_bytes())
    return {(trace.stem, int(frame)): digest
            for frame, digest in map(str.split, replay.stdout.splitlines())}


def known_hashes(revision: int) -> Hashes:
    lines = HASHES.read_text().splitlines() if HASHES.exists() else []
    return {(name, int(frame)): digest
            for made_by, name, frame, digest in map(str.split, lines) if int(made_by) == revision}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", nargs="*", metavar="NAME",
                        help="first record these programs of tests/apps, or all, on the display")
    names = parser.parse_args().record
    if names is not None:
        names = names or sorted(source.stem for source in (ROOT / "tests/apps").glob("*.cpp"))
        for name in names:
            record(name)

    header = REVISION.read_text()
    revision = int(REVISION_NUMBER.findall(header)[0])
    known = known_hashes(revision)
    hashes = {key: digest for trace in sorted(HERE.glob("*.reel"))
              for key, digest in render(trace).items()}
    changed = {name for (name, frame), digest in hashes.items()
               if known.get((name, frame), digest) != digest} - set(names or [])
    if changed:
        revision += 1
        REVISION.write_text(REVISION_NUMBER.sub(str(revision), header))
        print(f"renderer_revision is now {revision}; look at {', '.join(sorted(changed))}")
    HASHES.write_text("".join(f"{revision} {name} {frame} {digest}\n"
                              for (name, frame), digest in hashes.items()))


if __name__ == "__main__":
    main()
