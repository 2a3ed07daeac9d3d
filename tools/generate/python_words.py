"""Python: the word for each value of an enum.

It is the value's name in lower case with hyphens, unless its comment says another, as in "Word: mx."
"""

import re

from contract import Contract, Value, constant
from output import PYTHON_PACKAGE, Files, banner, joined

_STATED = re.compile(r"\bWord: ([\w-]+)\.")


def files(contract: Contract) -> Files:
    modules = sorted({enum.module for enum in contract.enums.values()})
    lines = [
        f"# {banner('the contract')}",
        '"""The words for the contract\'s values: the command\'s own, in arguments and in columns."""',
        "",
        f"from .v1 import {', '.join(modules)}",
    ]
    for name, enum in sorted(contract.enums.items()):
        specified = [value for value in enum.values if value.number != 0]
        entries = [f'    "{_word(name, value)}": {enum.module}.{value.name},' for value in specified]
        lines += ["", f"{constant(name)} = {{", *entries, "}"]
    return {f"{PYTHON_PACKAGE}/_words.py": joined(lines)}


def _word(enum: str, value: Value) -> str:
    if stated := _STATED.search(value.comment):
        return stated[1]
    return value.name.removeprefix(f"{constant(enum)}_").lower().replace("_", "-")
