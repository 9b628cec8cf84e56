"""Generates `enum class Function` and the constant tables behind format/api.h."""

import zlib
from collections.abc import Iterator

from .model import Api, Command, Enumerant, Parameter
from .output import run


def _functions_header(api: Api) -> Iterator[str]:
    yield "#pragma once\n#include <cstddef>\n#include <cstdint>\nnamespace glreel::format {"
    yield "enum class Function : std::uint16_t {"
    yield from (f"  {name}," for name in api.commands)
    yield "  unknown,\n};"
    yield f"inline constexpr std::size_t function_count = {len(api.commands) + 1};"
    yield "}"


def _parameter(command: Command, parameter: Parameter, groups: dict[str, int]) -> str:
    names = [each.name for each in command.parameters]
    length = parameter.length
    operands = ", ".join(str(names.index(name)) for name in length.operands)
    return (f'{{{_text(parameter.name)}, Type::{parameter.type}, Kind::{parameter.kind}, '
            f'{_bool(parameter.is_output)}, BufferBinding::{parameter.buffer}, '
            f'ObjectKind::{parameter.object}, EnumGroup{{{groups.get(parameter.group, 0)}}}, '
            f'{{LengthRule::{length.rule}, {len(length.operands)}, {{{operands}}}, '
            f'{length.factor}}}}}')


def _text(text: str) -> str:
    return f'{{"{text}", {len(text)}}}'


def _bool(value: bool) -> str:
    return str(value).lower()


def _function_tables(api: Api, groups: dict[str, int]) -> Iterator[str]:
    """Functions with the same result and parameters share one run of the parameter table."""
    runs: dict[tuple[str, ...], int] = {}
    rows: list[str] = []
    functions = []
    for command in api.commands.values():
        key = tuple(_parameter(command, each, groups)
                    for each in [command.result, *command.parameters])
        if key not in runs:
            runs[key] = len(rows)
            rows += key
        flags = (command.is_draw, command.is_window_system, command.is_supported)
        functions.append(f"{{{_text(command.name)}, parameters + {runs[key]}, {len(key) - 1}, "
                         f"Function::{command.canonical}, {', '.join(map(_bool, flags))}}}")
    functions.append(f"{{{_text('unknown')}, parameters + {len(rows)}, 0, Function::unknown}}")
    yield from _array("Parameter", "parameters", rows + ["{}"])
    yield from _array("FunctionInfo", "functions", functions)
    yield f"const std::uint32_t fingerprint = {zlib.crc32(''.join(rows + functions).encode())}U;"


def _preference(enumerant: Enumerant) -> tuple[bool, bool]:
    """Among names of one value, plain core names come first, then gl.xml's order decides."""
    return enumerant.is_bit, not enumerant.is_core


def _enum_tables(api: Api, groups: dict[str, int]) -> Iterator[str]:
    by_name = sorted(api.enumerants, key=lambda each: each.name)
    index = {each.name: position for position, each in enumerate(by_name)}
    members: dict[tuple[int, int], int] = {}
    for each in sorted(api.enumerants, key=_preference):
        for group in [0, *(groups[name] for name in each.groups)]:
            members.setdefault((group, each.value), index[each.name])
    yield from _array("Enumerant", "enumerant_rows",
                      [f"{{{_text(each.name)}, {each.value}U}}" for each in by_name])
    yield from _array("GroupMember", "member_rows",
                      [f"{{{value}U, EnumGroup{{{group}}}, {position}}}"
                       for (group, value), position in sorted(members.items())])
    yield from _array("std::string_view", "group_rows", [_text(name) for name in ["", *groups]])
    yield "const std::span<const Enumerant> enumerants = enumerant_rows;"
    yield "const std::span<const GroupMember> group_members = member_rows;"
    yield "const std::span<const std::string_view> group_names = group_rows;"


def _array(c_type: str, name: str, rows: list[str]) -> Iterator[str]:
    yield f"constinit const {c_type} {name}[] = {{"
    yield from (f"  {row}," for row in rows)
    yield "};"


def _tables_source(api: Api) -> Iterator[str]:
    names = sorted({group for each in api.enumerants for group in each.groups})
    groups = {name: number for number, name in enumerate(names, 1)}
    yield '#include "format/api_tables.h"\n#include "format/functions.h"'
    yield "namespace glreel::format::tables {"
    yield from _function_tables(api, groups)
    yield from _enum_tables(api, groups)
    yield from _array("std::string_view", "extension_rows", [_text(e) for e in api.extensions])
    yield "const std::span<const std::string_view> extensions = extension_rows;"
    yield f'const char* const extension_string = "{" ".join(api.extensions)}";'
    yield "const GlVersion version = {%d, %d};\n}" % api.version


if __name__ == "__main__":
    run(lambda api: {"format/functions.h": _functions_header(api),
                     "format/api_tables.cpp": _tables_source(api)})
