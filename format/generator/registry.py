"""Builds the model from gl.xml, the window-system prototypes and the annotations."""

import re
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from . import annotations, supported
from .model import Api, Command, Enumerant, Length, Parameter

TYPE_OF = {c_type: name for name, c_types in annotations.TYPES.items()
           for c_type in c_types.split()}
POINTERS = [(re.compile(pointer.pattern), pointer) for pointer in annotations.POINTERS]
OBJECTS = [(re.compile(pattern), kind) for pattern, kind in annotations.OBJECTS.items()]


def load(gl_xml: str | Path) -> Api:
    root = ElementTree.parse(gl_xml).getroot()
    found = [_xml_command(element) for element in root.findall("commands/command")]
    lines = Path(__file__).with_name("window_system.txt").read_text().splitlines()
    found += [_window_system_command(line) for line in lines if not line.startswith("#")]
    commands = {command.name: command for command in sorted(found, key=lambda c: c.name)}
    _fold_aliases(commands)
    _mark_supported(root, commands)
    return Api(commands, _enumerants(root), supported.VERSION, supported.EXTENSIONS)


def _parameter(name: str, c_type: str) -> Parameter:
    base_type = re.sub(r"const|struct|\*", "", c_type).strip()
    parameter = Parameter(name, c_type, base_type, TYPE_OF.get(base_type, "none"))
    if "*" in c_type or base_type not in TYPE_OF:
        parameter.kind = "address"
    return parameter


def _xml_parameter(element: Element) -> Parameter:
    name = element.findtext("name", "")
    before, _, after = "".join(element.itertext()).rpartition(name)
    parameter = _parameter(name if element.tag == "param" else "result",
                           before.strip() + (" *" if "[" in after else ""))
    parameter.group = element.get("group", "")
    parameter.object = annotations.OBJECT_KINDS.get(element.get("class", ""), "none")
    return parameter


def _xml_command(element: Element) -> Command:
    name = element.findtext("proto/name", "")
    declared = element.findall("proto") + element.findall("param")
    result, *parameters = (_xml_parameter(each) for each in declared)
    alias = element.find("alias")
    canonical = annotations.ALIASES.get(name, name) if alias is None else alias.attrib["name"]
    command = Command(name, result, parameters, canonical)
    command.is_draw = re.fullmatch(annotations.DRAWS, name) is not None
    for parameter, each in zip([result, *parameters], declared):
        _annotate(command, parameter, each.get("len", ""))
    return command


def _window_system_command(prototype: str) -> Command:
    head, _, tail = prototype.rstrip(")").partition("(")
    result_type, _, name = head.rpartition(" ")
    declared = [text.rpartition(" ") for text in tail.split(", ") if text]
    parameters = [_parameter(word, c_type) for c_type, _, word in declared]
    command = Command(name, _parameter("result", result_type), parameters, name,
                      is_window_system=True, is_supported=True)
    for parameter in [command.result, *parameters]:
        _annotate(command, parameter, "")
    return command


def _annotate(command: Command, parameter: Parameter, xml_length: str) -> None:
    key = f"{command.name}.{parameter.name}"
    for pattern, kind in OBJECTS:
        if pattern.fullmatch(key):
            parameter.object = kind
    if "*" not in parameter.c_type:
        return
    is_handle = command.is_window_system and parameter.type == "none"
    parameter.is_output = not ("const" in parameter.c_type or is_handle
                               or parameter is command.result)
    names = {each.name for each in command.parameters if not each.is_pointer}
    for pattern, pointer in POINTERS:
        if pattern.fullmatch(key) and names.issuperset(pointer.length.operands):
            parameter.kind, parameter.length = pointer.kind, pointer.length
            parameter.buffer = pointer.buffer
            if pointer.kind == "string":
                parameter.type = "character"
            return
    _infer_pointer(parameter, _length(xml_length, names), names)


def _length(text: str, names: set[str]) -> Length:
    if text.isdigit():
        return Length("constant", (), int(text))
    match = re.fullmatch(r"(\w+)(?: ?([*/]) ?(\d+))?", text)
    if match and match[1] in names:
        return Length("quotient" if match[2] == "/" else "count", (match[1],), int(match[3] or 1))
    return Length("pname", ("pname",)) if "pname" in names else Length()


def _infer_pointer(parameter: Parameter, length: Length, names: set[str]) -> None:
    """Leaves as a bare address what has no known size, and untyped outputs, which are bulk data."""
    is_text = parameter.type == "character"
    if parameter.c_type.count("*") > 1:
        if is_text and length.rule == "count":
            parameter.kind, parameter.length = "strings", length
    elif is_text and not parameter.is_output:
        is_counted = "length" in names and parameter.name != "name"
        length = Length("count", ("length",)) if is_counted else length
        parameter.kind = "string"
        parameter.length = length if length.rule == "count" else Length("terminated")
    elif length.rule != "unknown" and (parameter.type != "none" or not parameter.is_output):
        parameter.kind, parameter.length = "string" if is_text else "array", length


def _fold_aliases(commands: dict[str, Command]) -> None:
    for command in commands.values():
        target = commands.get(command.canonical, command)
        target = commands.get(target.canonical, target)
        same_shape = ([each.is_pointer for each in command.parameters]
                      == [each.is_pointer for each in target.parameters])
        command.canonical = target.name if same_shape else command.name
        if same_shape:
            _inherit(command, target)


def _inherit(alias: Command, target: Command) -> None:
    """gl.xml describes the canonical command best, and an alias must be recorded the same way."""
    renamed = {theirs.name: ours.name for ours, theirs in zip(alias.parameters, target.parameters)}
    for ours, theirs in zip(alias.parameters, target.parameters):
        ours.kind, ours.buffer, ours.object = theirs.kind, theirs.buffer, theirs.object
        ours.group = theirs.group or ours.group
        operands = tuple(renamed[name] for name in theirs.length.operands)
        ours.length = Length(theirs.length.rule, operands, theirs.length.factor)


def _mark_supported(root: Element, commands: dict[str, Command]) -> None:
    offered = set(supported.EXTENSIONS)
    for source in root.findall("feature") + root.findall("extensions/extension"):
        name = source.attrib["name"]
        if source.get("api") == "gl" and source.attrib["number"] <= "%d.%d" % supported.VERSION:
            offered.add(name)
        for required in source.findall("require/command"):
            commands[required.attrib["name"]].provided_by.append(name)
    canonical = {command.canonical for command in commands.values()
                 if offered.intersection(command.provided_by)}
    canonical.update(supported.EXTRA_COMMANDS)
    for command in commands.values():
        command.is_supported |= command.canonical in canonical


def _enumerants(root: Element) -> list[Enumerant]:
    core = {each.attrib["name"] for each in root.findall("feature[@api='gl']/require/enum")}
    found: dict[str, Enumerant] = {}
    for block in root.findall("enums"):
        for each in block.findall("enum"):
            name, value = each.attrib["name"], int(each.attrib["value"], 0)
            if 0 <= value < 2**32 and each.get("api", "gl") == "gl":
                groups = tuple(filter(None, each.get("group", "").split(",")))
                is_bit = block.get("type") == "bitmask"
                found[name] = Enumerant(name, value, groups, is_bit, name in core)
    return list(found.values())
