"""Python: the shared arguments, how the plain ones reach the contract, and the help of all arguments.

A shared option is plain if ReadOptions or BuildOptions has a field of its name. A list of texts is split at commas if
its placeholder ends in ",...".
"""

import json

from argument_help import meaning
from command_help import Commands, Option
from contract import Contract, Field, constant
from output import PYTHON_PACKAGE, WIDTH, Files, banner, joined, wrapped

# The types of the shared arguments that are not plain. _reading.py and _commands.py send these themselves.
_SENT_BY_HAND = {
    "population": "Texts",
    "sex": "Texts",
    "years": "Numbers",
    "kind": "Optional[str]",
    "grid": "Optional[str]",
    "where": "Pairs",
    "columns": "Pairs",
    "recipe": "Any",
    "sheet": "Texts",
    "dataset": "Texts",
    "sum": "Texts",
    "build_from": "Optional[str]",
    "a0": "Optional[float]",
    "hazard_ratio": "Any",
    "assume_sex": "Optional[str]",
}
_OF_COMPLETE_TABLES = ("table", "model", "forecast")
_MESSAGES = ("ReadOptions", "BuildOptions")

# A field's argument: its type, and the function of _arguments.py that converts it.
_SCALARS = {
    "bool": ("Optional[bool]", "switch"),
    "string": ("Optional[str]", "text"),
    "int32": ("Optional[int]", "optional_whole"),
    "double": ("Optional[float]", "optional"),
}


def files(contract: Contract, commands: Commands) -> Files:
    return {
        f"{PYTHON_PACKAGE}/_shared.py": joined(_shared(contract, commands)),
        f"{PYTHON_PACKAGE}/_help.py": joined(_help(commands)),
    }


def _shared(contract: Contract, commands: Commands) -> list[str]:
    shared = commands.reading + commands.building
    types = dict(_SENT_BY_HAND)
    plain = []
    for message in _MESSAGES:
        fields = {field.name: field for field in contract.messages[message] if field.name not in _SENT_BY_HAND}
        entries = []
        for option in shared:
            if option.name in fields:
                types[option.name], converter = _conversion(option, fields[option.name])
                entries.append(f'    "{option.name}": arguments.{converter},')
        plain += _dictionary(f"{constant(message)}: dict[str, arguments.Converter]", entries)

    # It would be accepted, and then ignored.
    for option in shared:
        if option.name not in types:
            raise _not_plain(option)

    def typed(options: list[Option]) -> list[str]:
        return [f'    "{option.name}": {types[option.name]},' for option in options]

    choices = [f'    "{option.name}": {json.dumps(option.choices)},' for option in shared if option.choices]
    return [
        f"# {banner('the contract and --help')}",
        '"""The arguments that functions share: their types, their choices, and the plain ones\' converters."""',
        "",
        "from typing import Any, Optional",
        "",
        "from . import _arguments as arguments, _words as words",
        "from ._arguments import Numbers, Pairs, Texts",
        *_dictionary("READING: dict[str, Any]", typed(commands.reading)),
        *_dictionary("BUILDING: dict[str, Any]", typed(commands.building)),
        *_dictionary("CHOICES", choices),
        *plain,
        *_rows(contract, commands),
    ]


def _rows(contract: Contract, commands: Commands) -> list[str]:
    """The options that the commands of complete tables share, each of which is a field of its name."""
    first, *others = [command.own for command in commands.each if command.name in _OF_COMPLETE_TABLES]
    fields = {field.name: field for field in contract.messages["TablesOptions"]}
    shared = [option for option in first if all(option in own for own in others)]
    conversions = {option.name: _conversion(option, fields[option.name]) for option in shared}
    return [
        *_dictionary("ROWS: dict[str, Any]", [f'    "{name}": {kind},' for name, (kind, _) in conversions.items()]),
        *_dictionary("ROW_OPTIONS: dict[str, arguments.Converter]",
                     [f'    "{name}": arguments.{converter},' for name, (_, converter) in conversions.items()]),
    ]


def _conversion(option: Option, field: Field) -> tuple[str, str]:
    if field.is_repeated and field.kind == "string":
        return "Texts", "separated_texts" if option.placeholder.endswith(",...") else "texts"
    if field.is_repeated and field.kind == "double":
        return "Numbers", "numbers"
    if field.is_repeated:
        raise _not_plain(option)
    if field.kind == "enum":
        return "Optional[str]", f"one_of(words.{constant(field.type_name)})"
    if field.kind not in _SCALARS:
        raise _not_plain(option)
    return _SCALARS[field.kind]


def _not_plain(option: Option) -> SystemExit:
    return SystemExit(f"{option.name} is no plain field of {' or '.join(_MESSAGES)}. Send it in _reading.py, and give "
                      "its type in tools/generate/python_options.py.")


def _help(commands: Commands) -> list[str]:
    own = []
    for command in commands.each:
        own += [f'    "{command.name}": {{', *_meanings(command.own, " " * 8), "    },"]
    return [
        f"# {banner('--help')}",
        '"""What each argument means: those that functions share, and each function\'s own."""',
        *_dictionary("SHARED", _meanings(commands.reading + commands.building, " " * 4)),
        *_dictionary("OWN: dict[str, dict[str, str]]", own),
    ]


def _meanings(options: list[Option], indent: str) -> list[str]:
    return [line for option in options for line in _entry(option.name, meaning(option, "python"), indent)]


def _entry(name: str, text: str, indent: str) -> list[str]:
    line = f'{indent}"{name}": {text!r},'
    if len(line) <= WIDTH:
        return [line]

    # The margin is for quotes and their escapes.
    *pieces, last = wrapped(text, "", "", WIDTH - len(indent) - 20)
    literals = [repr(f"{piece} ") for piece in pieces] + [repr(last)]
    return [f'{indent}"{name}": (', *(f"{indent}    {literal}" for literal in literals), f"{indent}),"]


def _dictionary(target: str, entries: list[str]) -> list[str]:
    return ["", f"{target} = {{", *entries, "}"]
