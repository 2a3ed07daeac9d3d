"""Writes the files that merely repeat the contract, the command's --help or the reasons."""

import argparse
import sys

import absent_values
import python_fields
import python_options
import python_stubs
import python_words
import r_functions
import r_pages
import reason_names
import reasons_page
from command_help import read_commands
from contract import read_contract
from output import ROOT, Files


def generate(lifegrpc: str) -> Files:
    contract = read_contract()
    commands = read_commands(lifegrpc)
    return {
        **absent_values.files(contract),
        **python_stubs.files(),
        **python_words.files(contract),
        **python_fields.files(contract),
        **python_options.files(contract, commands),
        **r_functions.files(commands),
        **r_pages.files(commands),
        **reason_names.files(),
        **reasons_page.files(),
    }


def is_current(path: str, text: str) -> bool:
    file = ROOT / path
    return file.exists() and file.read_bytes() == text.encode()


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/generate", description=__doc__)
    parser.add_argument("lifegrpc", help="the built command")
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file is stale")
    arguments = parser.parse_args()

    files = generate(arguments.lifegrpc)
    stale = [path for path, text in files.items() if not is_current(path, text)]
    if arguments.check and stale:
        print("Run tools/generate. These are stale:", *stale, sep="\n  ", file=sys.stderr)
        return 1
    for path in stale:
        (ROOT / path).write_bytes(files[path].encode())
        print(path)
    return 0


if __name__ == "__main__":
    sys.exit(main())
