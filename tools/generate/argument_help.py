"""An option's help in the terms of Python or R. Code stands between backticks."""

import re
from typing import Literal

from command_help import Option

Language = Literal["python", "r"]

# Where a language has a better way to write a value than the command's text. The placeholder tells apart options of
# one name.
_EXAMPLES: dict[str, dict[Language, str]] = {
    "years YEARS": {"python": "range(1816, 2016)", "r": "1816:2015"},
    "born YEARS": {"python": "range(1950, 1971)", "r": "1950:1970"},
    "skip_years YEARS": {"python": "range(2020, 2023)", "r": "2020:2022"},
    "where KEY=VALUE": {"python": '{"area": "North"}', "r": 'c(area = "North")'},
    "columns ROLE=HEADER": {"python": '{"age": "x", "qx": "risk/1000"}', "r": 'c(age = "x", qx = "risk/1000")'},
    "survival AGE=SHARE": {"python": "{5: 0.96, 60: 0.8}", "r": 'c("5" = 0.96, "60" = 0.8)'},
    "expectancy AGE=YEARS": {"python": "{60: 21.5}", "r": 'c("60" = 21.5)'},
    "median AGE=YEARS": {"python": "{81.3: 8.5}", "r": 'c("81.3" = 8.5)'},
    "concave A-B": {"python": "[(20, 60)]", "r": "list(c(20, 60))"},
    "convex A-B": {"python": "(0, 5)", "r": "c(0, 5)"},
    "dying A-B=Q": {"python": "{(0, 5): 0.05, (15, 60): 0.2}", "r": 'c("0-5" = 0.05, "15-60" = 0.2)'},
    "first KEY=VALUE": {"python": '{"sex": "male", "year": 1950}', "r": 'list(sex = "male", year = 1950)'},
    "matrix ROWS": {"python": "[[0.5, 0], [0.3, 0.8]]", "r": "rbind(c(0.5, 0), c(0.3, 0.8))"},
}

# What --help leaves to a command's description and examples, which the packages do not show.
_REMARKS = {
    "dying A-B=Q": "Give these instead of `data`.",
    "recipe FILE": "Give its path, or the recipe itself as a dict in Python or a list in R.",
    "year YEAR": "`sex` is their sex.",
    "second KEY=VALUE": "With neither, select exactly two tables.",
}

_COMMANDS_EXAMPLE = re.compile(r", (?:such )?as .*?(?=\.(?: [A-Z]|$))")
_FLAG = re.compile(r"--([a-z0-9-]+)(?: ([a-z]+)(?=:))?")


def meaning(option: Option, language: Language) -> str:
    key = f"{option.name} {option.placeholder}"
    text = _FLAG.sub(lambda flag: _argument(flag, language), option.text)
    text = text.replace("repeat for several", "one or several")
    if option.is_required:
        text = text.partition(" Default:")[0]
    if key in _EXAMPLES:
        text = _COMMANDS_EXAMPLE.sub("", text)
        text += f" For example, `{_EXAMPLES[key][language]}`."
    if option.choices:
        choices = ", ".join(f'`"{choice}"`' for choice in option.choices)
        text += f" Choices: {choices}."
    if key in _REMARKS:
        text += f" {_REMARKS[key]}"
    return text


def _argument(flag: re.Match[str], language: Language) -> str:
    name = flag[1].replace("-", "_")
    if flag[2] is None:
        return f"`{name}`"
    equals = "=" if language == "python" else " = "
    return f'`{name}{equals}"{flag[2]}"`'
