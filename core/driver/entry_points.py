"""Generates the live driver's GL entry points, which hand their arguments to `enter`."""

from collections.abc import Iterator

from format.generator.model import Api, Command
from format.generator.output import run


def entry_point(command: Command) -> str:
    result = command.result.abi_type
    parameters = ", ".join(f"{p.abi_type} a{i}" for i, p in enumerate(command.parameters))
    arguments = ", ".join(f"bits_of(a{i})" for i in range(len(command.parameters)))
    call = f"enter(format::Function::{command.name}, {{{arguments}}})"
    if command.result.is_pointer:
        call = f"return reinterpret_cast<{result}>({call})"
    elif result != "void":
        call = f"return format::Value{{{call}}}.as<{result}>()"
    return f"static {result} {command.name}({parameters}) {{ {call}; }}"


def source(api: Api) -> Iterator[str]:
    yield '#include "core/driver/entry.h"'
    yield '#include "format/functions.h"'
    yield "namespace glreel::driver {"
    commands = api.commands.values()
    yield from (entry_point(command) for command in commands if not command.is_window_system)
    yield "const EntryPoint entry_points[] = {"
    for command in commands:
        yield ("nullptr," if command.is_window_system
               else f"reinterpret_cast<EntryPoint>({command.name}),")
    yield "};"
    yield "}"


if __name__ == "__main__":
    run(lambda api: {"core/driver/entry_points.cpp": source(api)})
