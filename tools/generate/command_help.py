"""Reads the commands and their options from --help."""

import os
import re
import subprocess
from dataclasses import dataclass

# The packages have their own ways to do these.
_PRESENTATION = ("format", "output", "quiet", "all_notices")
_CONNECTING = ("server", "token", "insecure_token")

# A long name has a line to itself, and further lines of text are indented more.
_ROW = re.compile(r"^  (?:-\w, )?--(\S+)(?: (\S+))?(.*(?:\n {3,}.*)*)", re.MULTILINE)


@dataclass(frozen=True)
class Option:
    # As the packages spell it.
    name: str
    # What stands for the value, such as AGES or period|cohort; empty for a switch.
    placeholder: str
    text: str

    @property
    def is_required(self) -> bool:
        return self.text.startswith("Required.")

    @property
    def choices(self) -> list[str]:
        return self.placeholder.split("|") if "|" in self.placeholder else []


@dataclass(frozen=True)
class Command:
    name: str
    reads: bool
    own: list[Option]
    shared: list[Option]


@dataclass(frozen=True)
class Commands:
    each: list[Command]
    # Of every command.
    connecting: list[Option]
    # Of every command that reads files.
    reading: list[Option]
    # Of those that also build tables.
    building: list[Option]


def read_commands(lifegrpc: str) -> Commands:
    listed = _sections(lifegrpc)["Commands"]
    names = re.findall(r"^  ([a-z]+)", listed, re.MULTILINE)
    each = [_command(lifegrpc, name) for name in names if name != "serve"]

    readers = [command for command in each if command.reads]
    fullest = max((command.shared for command in readers), key=len)
    connecting = [option for option in fullest if option.name in _CONNECTING]
    building = [option for option in fullest if any(option not in command.shared for command in readers)]
    reading = [option for option in fullest if option not in connecting + building]
    for command in readers:
        if set(command.shared) not in ({*fullest}, {*connecting, *reading}):
            raise SystemExit(f"{command.name} must have all the shared options that build tables, or none of them.")
    return Commands(each, connecting, reading, building)


def _command(lifegrpc: str, name: str) -> Command:
    sections = _sections(lifegrpc, name)
    headings = [heading for heading in sections if heading.startswith("Options")]
    own = _options("".join(sections.pop(heading) for heading in headings))
    others = _options("\n".join(sections.values()))
    required = [option for option in others if option.is_required]
    shared = [option for option in others if not option.is_required and option.name not in _PRESENTATION]
    return Command(name, "[PATH...]" in sections["Usage"], required + own, shared)


def _sections(lifegrpc: str, *command: str) -> dict[str, str]:
    # A narrow page would break words.
    settings = {**os.environ, "COLUMNS": "100"}
    page = subprocess.check_output([lifegrpc, *command, "--help"], env=settings, encoding="utf-8")
    return dict(re.findall(r"^(\S.*):\n((?: .*\n)+)", page, re.MULTILINE))


def _options(section: str) -> list[Option]:
    return [
        Option(flag.replace("-", "_"), placeholder, " ".join(text.split()))
        for flag, placeholder, text in _ROW.findall(section)
    ]
