"""The command line that every generator shares: `python3 -m MODULE GL_XML OUTPUT_DIR`."""

import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from .model import Api
from .registry import load

NOTICE = "// Generated from gl.xml. Do not edit."


def run(generate: Callable[[Api], Mapping[str, Iterable[str]]]) -> None:
    """Writes the lines that `generate` gives for each path. Unchanged files keep their times."""
    gl_xml, folder = sys.argv[1:]
    for name, lines in generate(load(gl_xml)).items():
        path = Path(folder, name)
        text = "\n".join([NOTICE, *lines, ""])
        if not path.exists() or path.read_text() != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
