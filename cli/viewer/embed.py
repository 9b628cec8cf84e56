"""embed.py OUT.cpp FILE...: writes the definition of `page_files`, which page_files.h declares."""

import sys
from pathlib import Path

MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript",
               ".svg": "image/svg+xml"}


def literal(content: bytes) -> str:
    """Octal escapes end after three digits, so no byte that follows one can join it."""
    def escaped(byte: int) -> str:
        return chr(byte) if 32 <= byte < 127 and chr(byte) not in '"\\?' else f"\\{byte:03o}"
    return "\n".join(f'"{"".join(map(escaped, line))}"' for line in content.splitlines(True))


def entry(file: Path) -> str:
    content = file.read_bytes()
    return (f'{{"{file.name}", "{MEDIA_TYPES[file.suffix]}; charset=utf-8", '
            f"{{\n{literal(content)}, {len(content)}}}}},\n")


def main() -> None:
    output, *files = map(Path, sys.argv[1:])
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text('#include "cli/viewer/page_files.h"\n\n'
                      "std::span<const glreel::viewer::PageFile> glreel::viewer::page_files() {\n"
                      f"static constexpr PageFile files[] = {{\n{''.join(map(entry, files))}}};\n"
                      "return files;\n}\n")


if __name__ == "__main__":
    main()
