"""Generates the exported function for each command. Each is one jump into capture/intercept.h."""

from collections.abc import Iterator

from format.generator.model import Api, Command
from format.generator.output import run


def _wrapper(command: Command) -> str:
    result = command.result.abi_type
    types = [each.abi_type for each in command.parameters]
    names = [f"a{index}" for index in range(len(types))]
    declared = ", ".join(f"{c_type} {name}" for c_type, name in zip(types, names))
    passed = ", ".join([*names, f"Function::{command.name}"])
    return (f"{result} {command.name}({declared}) "
            f"{{ return Signature<{', '.join([result, *types])}>::intercept({passed}); }}")


def _source(api: Api) -> Iterator[str]:
    yield '#include "capture/intercept.h"\n#include "format/functions.h"'
    yield "using glreel::capture::Signature;\nusing glreel::format::Function;"
    yield '#pragma GCC visibility push(default)\nextern "C" {'
    yield from map(_wrapper, api.commands.values())
    yield "}\n#pragma GCC visibility pop"
    yield "void* const glreel::capture::wrappers[] = {"
    yield from (f"  reinterpret_cast<void*>(&{name})," for name in api.commands)
    yield "};"


if __name__ == "__main__":
    run(lambda api: {"capture/wrappers.cpp": _source(api)})
