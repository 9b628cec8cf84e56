"""check_layers.py ROOT TARGETS.json: holds the parts of glreel to their layering.

A target may link only what the table below allows, and a file may include only headers of the
targets that its own target links, directly or not. cmake/Layers.cmake writes TARGETS.json.
"""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# What the targets of a folder may link besides each other: a whole folder, or one target.
MAY_LINK: dict[str, set[str]] = {
    "format": set(),
    "capture": {"format"},
    "core/raster": set(),
    "core/geometry": {"core/raster"},
    "core/texture": {"core/raster", "glreel_format_api"},
    "core/gl": {"core/raster", "core/geometry", "core/texture", "glreel_format_api"},
    "core/driver": {"core/gl", "glreel_format_api"},
    "replay": {"format", "core/raster", "core/geometry", "core/texture", "core/gl"},
    "cli": {"format", "replay"},
}


@dataclass
class Target:
    folder: str
    sources: list[Path]
    links: list[str]


def read_targets(root: Path, description: Path) -> dict[str, Target]:
    entries = json.loads(description.read_text())
    targets = {
        name: Target(entry["folder"],
                     [root / entry["folder"] / file for file in entry["sources"].split(";")],
                     [link for link in re.findall(r"\w+", entry["links"]) if link in entries])
        for name, entry in entries.items()}
    for name, entry in entries.items():  # An object library belongs to the target that holds it.
        for held in set(re.findall(r"/(\w+)\.dir/", entry["sources"])) - {name}:
            targets[held].links.append(name)
    return targets


def reachable(names: set[str], targets: dict[str, Target]) -> set[str]:
    more = names.union(*(targets[name].links for name in names))
    return names if more == names else reachable(more, targets)


def owners(file: Path, root: Path, targets: dict[str, Target]) -> set[str]:
    """The targets that compile the file or its .cpp, or else all those of the nearest folder."""
    source = file.with_suffix(".cpp")
    found = {name for name, target in targets.items() if source in target.sources}
    for folder in file.parents:
        if found or folder == root:
            break
        found = {name for name, target in targets.items()
                 if (root / target.folder).is_relative_to(folder)}
    return found


def link_faults(targets: dict[str, Target]) -> Iterator[str]:
    for name, target in targets.items():
        for link in target.links:
            if not {link, targets[link].folder} & (MAY_LINK[target.folder] | {target.folder}):
                yield f"{target.folder}: {name} may not link {link}"


def include_faults(root: Path, targets: dict[str, Target]) -> Iterator[str]:
    tops = {Path(target.folder).parts[0] for target in targets.values()}
    for file in sorted(file for top in tops for file in (root / top).rglob("*")):
        if file.suffix not in (".c", ".cpp", ".h"):
            continue
        usable = reachable(owners(file, root, targets), targets)
        for header in re.findall(r'^#\s*include "(.+?)"', file.read_text(), re.M):
            is_ours = (root / Path(header).parts[0]).is_dir()
            if is_ours and not owners(root / header, root, targets) & usable:
                yield f"{file.relative_to(root)}: includes {header}, which its target does not link"


def main() -> int:
    root = Path(sys.argv[1])
    targets = read_targets(root, Path(sys.argv[2]))
    faults = [*link_faults(targets), *include_faults(root, targets)]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
