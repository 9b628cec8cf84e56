"""Binds each supported GL function to the entry point that a core/gl/*_calls.h header declares.

The entry point has the function's name in snake_case, without the prefix, the vendor and as much
of the type suffix as need be. Its parameter types say how the arguments are passed:

    const Values&      numbers behind a pointer, or one scalar of a type variant
    const Outputs&     where answers go
    const Pointer&     the pointer as it is; a `Scalar` after it takes the type of its elements
    const Vec4&        all remaining scalars, or the vector behind a pointer, filled from 0, 0, 0, 1
    const Normalized&  the same, with integers mapped as colours are
    any other          a scalar
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from format.generator.model import Api, Command, Parameter
from format.generator.output import run

from . import rules

SCALARS = {"int8": "i8", "uint8": "u8", "int16": "i16", "uint16": "u16", "int32": "i32",
           "uint32": "u32", "int64": "i64", "uint64": "u64", "float32": "f32", "float64": "f64",
           "boolean": "boolean", "enumerant": "u32", "none": "u8"}
SUFFIXES = ["", "v", "(u?[bsi]|f|d)v?", "[1-4](u?[bsi]|f|d)v?"]


@dataclass(frozen=True)
class EntryPoint:
    name: str
    types: list[str]  # After the context, without `const` and `&`.


def _entry_points(header: Path) -> Iterator[EntryPoint]:
    text = re.sub(r"//.*|/\*.*?\*/", "", header.read_text())
    for name, parameters in re.findall(r"(\w+)\(\s*(?:const )?Context&([^)]*)\)", text):
        declared = re.sub(r"\bconst\b|&", " ", parameters).split(",")[1:]
        yield EntryPoint(name, [each.split()[0] for each in declared])


def _possible_names(command: Command) -> Iterator[str]:
    stem = re.sub(r"^gl|(ARB|EXT)$", "", command.name)
    for suffix in SUFFIXES:
        name = re.sub(r"(?<=[a-z])(?=[A-Z]|\dD)", "_", re.sub(suffix + "$", "", stem)).lower()
        yield rules.RENAMED.get(name, name)


def _vector(wanted: str, rest: list[Parameter], at: int) -> str:
    first = rest[0]
    size = first.length.factor if first.is_pointer else len(rest)
    reader = "vector_behind" if first.is_pointer else "vector_from"
    return f"{reader}<{first.base_type}, {size}, {str(wanted == 'Normalized').lower()}>(a + {at})"


def _argument(wanted: str, parameter: Parameter, at: int) -> str | None:
    scalar = f"Scalar::{SCALARS.get(parameter.type, 'u8')}"
    if not parameter.is_pointer:
        if wanted == "Values":
            return f"Values::scalar(a[{at}], {scalar})"
        return None if wanted in ("Outputs", "Pointer") else f"a[{at}].as<{parameter.base_type}>()"
    return {"Values": f"Values(a[{at}], {scalar})",
            "Outputs": f"Outputs(a[{at}], {scalar}, c.is_live())",
            "Pointer": f"a[{at}]"}.get(wanted)


def _arguments(command: Command, entry: EntryPoint) -> list[str] | None:
    """None if the entry point, which may be one of several overloads, does not fit."""
    arguments, at = ["c"], 0
    for wanted in entry.types:
        rest = command.parameters[at:]
        if wanted == "Scalar":
            arguments.append(f"Scalar::{SCALARS[command.parameters[at - 1].type]}")
        elif rest and wanted in ("Vec4", "Normalized"):
            arguments.append(_vector(wanted, rest, at))
            at += len(rest)
        elif rest and (argument := _argument(wanted, rest[0], at)):
            arguments.append(argument)
            at += 1
        else:
            return None
    return arguments if at == len(command.parameters) else None


def _rule(name: str) -> str:
    return next((rule for rule, patterns in rules.RULES.items()
                 if re.fullmatch("|".join(patterns.split()), name)), "listed")


def _bind(command: Command, entries: list[EntryPoint]) -> tuple[str, str] | None:
    """The call of the command's entry point, and its rule."""
    for name in _possible_names(command):
        for entry in entries:
            if entry.name == name and (arguments := _arguments(command, entry)):
                return f"{name}({', '.join(arguments)})", _rule(name)
    return None


def _source(api: Api) -> Iterator[str]:
    headers = sorted(Path(__file__).parent.parent.glob("*_calls.h"))
    entries = [entry for header in headers for entry in _entry_points(header)]
    yield '#include "core/gl/dispatch_support.h"'
    yield from (f'#include "core/gl/{header.name}"' for header in headers)
    yield "namespace glreel::gl {\nnamespace {"
    rows = {}
    for command in api.supported_commands():
        if bound := _bind(command, entries):
            call, rule = bound
            has_result = command.result.c_type != "void"
            yield f"GLREEL_{'RETURNING_' if has_result else ''}HANDLER(run_{command.name}, {call})"
            rows[command.name] = f"{{run_{command.name}, Rule::{rule}}},"
    yield "}\nconst DispatchEntry dispatch_table[] = {"
    for command in api.commands.values():
        rule = "window_system" if command.is_window_system else "unsupported"
        yield rows.get(command.canonical, f"{{nullptr, Rule::{rule}}},")
    yield "{nullptr, Rule::unsupported},\n};\n}"


if __name__ == "__main__":
    run(lambda api: {"core/gl/dispatch_table.cpp": _source(api)})
