"""lint.py [FILE...]: runs the formatter's check and the linters on the files, or on the whole tree.

clang-tidy spends most of its time in system headers, so the files that are compiled alike in one
folder go through it as one translation unit. Where their private names clash, they go one by one.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
TYPESCRIPT_TOOLS = BUILD / "typescript"
OUR_FOLDERS = "(format|capture|core|replay|cli|tests)"
# The flags are GCC's.
TIDY_FLAGS = ["-Wno-unknown-warning-option", "-Wno-ignored-optimization-argument"]
# A program, and a file that configures the headers it includes.
STANDS_ALONE = re.compile(r"^int main\(|^#define .*^#include", re.M | re.S)


@dataclass
class Unit:
    files: list[Path]
    flags: tuple[str, ...]


def all_files() -> Iterator[Path]:
    for folder, folders, names in os.walk(ROOT):
        folders[:] = [name for name in folders
                      if name == ".ci" or not name.startswith((".", "build"))]
        yield from (Path(folder, name) for name in sorted(names))


def is_shell_script(path: Path) -> bool:
    with path.open("rb") as file:
        return re.match(rb"#!.*\b(ba)?sh\b", file.readline(80)) is not None


def compile_flags() -> dict[Path, tuple[str, ...]]:
    """The flags of each source file, without those that name it, its output, or -Werror."""
    flags = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        file = Path(entry["file"])
        joined = re.findall(r'#include "(.*)"', file.read_text()) if file.suffix == ".cxx" else []
        for source in joined or [file]:
            flags[Path(source)] = tuple(w for w in words[1:words.index("-o")] if w != "-Werror")
    return flags


def tidy_units(sources: Sequence[Path]) -> list[Unit]:
    """The largest come first, so that the cores finish together."""
    flags = compile_flags()
    groups: dict[tuple[Path, tuple[str, ...]], list[Path]] = defaultdict(list)
    for source in sources:
        if source not in flags:
            sys.exit(f"lint: no CMake target compiles {source}")
        alone = source.suffix == ".c" or STANDS_ALONE.search(source.read_text())
        groups[source if alone else source.parent, flags[source]].append(source)
    units = [Unit(files, key[1]) for key, files in groups.items()]
    return sorted(units, key=lambda unit: -sum(file.stat().st_size for file in unit.files))


def run(command: Sequence[str | Path]) -> tuple[bool, str]:
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    return done.returncode == 0, done.stdout


def clang_tidy(source: str | Path, flags: Sequence[str]) -> tuple[bool, str]:
    return run(["clang-tidy-16", "--quiet", f"--config-file={ROOT}/.clang-tidy",
                f"--header-filter=^{re.escape(str(ROOT))}/{OUR_FOLDERS}/", source,
                "--", *flags, *TIDY_FLAGS])


def tidy_together(unit: Unit) -> tuple[bool, str] | None:
    """None if the files do not compile as one."""
    with NamedTemporaryFile("w", suffix=".cpp", dir=BUILD) as joined:
        for file in unit.files:
            joined.write(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n')
        joined.flush()
        passed, output = clang_tidy(joined.name, unit.flags)
    clash = re.search(r".*\[clang-diagnostic-error\]", output)
    if clash:
        print(f"lint: going file by file, which is slower, because of {clash[0]}", flush=True)
    return None if clash else (passed, output)


def tidy(unit: Unit) -> bool:
    start = time.monotonic()
    together = tidy_together(unit) if len(unit.files) > 1 else None
    results = [together] if together else [clang_tidy(file, unit.flags) for file in unit.files]
    name = unit.files[0] if len(unit.files) == 1 else unit.files[0].parent
    findings = "".join(output for passed, output in results if not passed)
    print(f"{findings}clang-tidy {name.relative_to(ROOT)}: {time.monotonic() - start:.0f} s",
          flush=True)
    return all(passed for passed, _ in results)


def check(command: Sequence[str], files: Sequence[Path]) -> bool:
    if not files:
        return True
    passed, output = run([*command, *(file.relative_to(ROOT) for file in files)])
    print(output, end="", flush=True)
    return passed


def check_page(files: Sequence[Path]) -> dict[str, bool]:
    """The type checker takes a whole project, so it runs on those that the files belong to."""
    programs = TYPESCRIPT_TOOLS / "node_modules/.bin"
    scripts = [file for file in files if file.suffix == ".ts"]
    styles = [file for file in files if file.suffix == ".css"]
    projects = {folder for script in scripts for folder in script.parents
                if (folder / "tsconfig.json").is_file()}
    return {
        "prettier": check([f"{programs}/prettier", "--check", "--log-level=warn",
                           f"--config={TYPESCRIPT_TOOLS}/prettier.json"], scripts + styles),
        "eslint": check([f"{programs}/eslint", "--max-warnings=0",
                         f"--config={TYPESCRIPT_TOOLS}/eslint.config.mjs"], scripts),
        "tsc": all([check([f"{programs}/tsc", "--noEmit", "--strict", "--project"], [project])
                    for project in projects]),
    }


def main() -> int:
    files = [Path(name).resolve() for name in sys.argv[1:]] or list(all_files())
    for file in files:
        if not file.is_file() or not file.is_relative_to(ROOT):
            sys.exit(f"lint: {file} is not a file of the project")
    code = [file for file in files if file.suffix in (".c", ".cpp", ".h")]
    python = [file for file in files if file.suffix == ".py"]
    typed = [file for file in python if not file.is_relative_to(ROOT / "tests")]
    results = {
        "clang-format": check(["clang-format-16", "--dry-run", "--Werror"], code),
        "flake8": check([sys.executable, "-m", "flake8"], python),
        "mypy": check([sys.executable, "-m", "mypy", "--strict", "--explicit-package-bases",
                       "--no-error-summary", f"--cache-dir={BUILD}/mypy"], typed),
        "shellcheck": check(["shellcheck"], [file for file in files if is_shell_script(file)]),
        **check_page(files),
    }
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        units = tidy_units([file for file in code if file.suffix != ".h"])
        results["clang-tidy"] = all(list(pool.map(tidy, units)))
    failed = [name for name, passed in results.items() if not passed]
    print(f"lint: findings from {', '.join(failed)}" if failed else "lint: no findings")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
