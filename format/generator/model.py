"""Commands, parameters and enumerants, as plain values. format/api.h explains each term."""

from dataclasses import dataclass, field

# The other types are named as in <cstdint>.
_ABI_TYPES = {"none": "void", "float32": "float", "float64": "double", "boolean": "std::uint8_t",
              "enumerant": "std::uint32_t", "bitfield": "std::uint32_t", "character": "char"}


@dataclass(frozen=True)
class Length:
    """How many elements a pointer reaches: a LengthRule, applied to the named parameters."""

    rule: str = "unknown"
    operands: tuple[str, ...] = ()
    factor: int = 1


@dataclass
class Parameter:
    """A parameter or a result. `type`, `kind`, `buffer` and `object` name C++ enumerators."""

    name: str
    c_type: str  # As declared, such as "const GLfloat *".
    base_type: str  # Without qualifiers and stars, such as "GLfloat".
    type: str
    kind: str = "scalar"
    is_output: bool = False
    buffer: str = "none"
    object: str = "none"
    group: str = ""
    length: Length = Length()

    @property
    def is_pointer(self) -> bool:
        return self.kind != "scalar"

    @property
    def abi_type(self) -> str:
        """A C++ type that is passed as this one is, and needs no GL header."""
        if self.is_pointer:
            return "const void*"
        return _ABI_TYPES.get(self.type, f"std::{self.type}_t")


@dataclass
class Command:
    name: str
    result: Parameter
    parameters: list[Parameter]
    canonical: str  # The command that this is an alias of, or its own name.
    provided_by: list[str] = field(default_factory=list)  # Versions and extensions.
    is_window_system: bool = False
    is_draw: bool = False
    is_supported: bool = False


@dataclass(frozen=True)
class Enumerant:
    name: str
    value: int
    groups: tuple[str, ...]
    is_bit: bool
    is_core: bool  # Part of some version of desktop OpenGL.


@dataclass
class Api:
    commands: dict[str, Command]  # Sorted by name, which is the order of `enum class Function`.
    enumerants: list[Enumerant]
    version: tuple[int, int]  # What glreel replays.
    extensions: list[str]

    def supported_commands(self) -> list[Command]:
        """The GL commands that the core implements, without their aliases."""
        return [command for command in self.commands.values()
                if command.is_supported and not command.is_window_system
                and command.canonical == command.name]
