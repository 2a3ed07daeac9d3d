"""R: the shared arguments, and a function for each command."""

from command_help import Command, Commands, Option
from output import WIDTH, Files, banner, joined, wrapped

# So that base R's stay visible.
_NAMES = {"table": "life_table", "profile": "life_profile", "quote": "life_quote"}


def files(commands: Commands) -> Files:
    lines = [
        f"# {banner('--help')}",
        "",
        "# The arguments that commands share.",
        *_vector("connecting", commands.connecting),
        *_vector("reading", commands.reading),
        *_vector("building", commands.building),
        "",
        "# A function for each command.",
        "# Its own arguments follow the dots, so that R never matches them by a part of their name.",
    ]
    for command in commands.each:
        head = f"{function_name(command)} <- function("
        lines += ["", *signature(command, head, " " * len(head), WIDTH - len(" {"))]
        lines[-1] += " {"
        lines += [*_body(command), "}"]
    return {"clients/r/R/commands.R": joined(lines)}


def function_name(command: Command) -> str:
    return _NAMES.get(command.name, command.name)


def has_dots(command: Command) -> bool:
    # Where there is nothing to give but the server, it may go without its name.
    return command.name != "datasets"


def named_options(command: Command) -> list[Option]:
    return command.own if has_dots(command) else command.own + command.shared


def signature(command: Command, head: str, indent: str, width: int) -> list[str]:
    """The head, the arguments with their defaults, and the closing bracket."""
    formals = ["data=NULL"] if command.reads else []
    formals += ["..."] if has_dots(command) else []
    formals += map(_formal, named_options(command))

    # Until the lines are broken, marks hold the place of the spaces that must not break.
    text = ", ".join(formals).replace("=", "~=~")
    return [line.replace("~", " ") for line in wrapped(f"{text})", head, indent, width)]


def _formal(option: Option) -> str:
    if option.is_required:
        return option.name
    return f"{option.name}={'NULL' if option.placeholder else 'FALSE'}"


def _body(command: Command) -> list[str]:
    if not has_dots(command):
        given = ", ".join(f"{option.name} = {option.name}" for option in named_options(command))
        return [f'  run("{command.name}", NULL, list(), list({given}))']
    data = "data" if command.reads else "NULL"
    call = f'  run("{command.name}", {data}, as.list(environment()), list(...))'
    if any(option.name == "output" for option in command.own):
        return ["  force(output)", call, "  invisible(output)"]
    return [call]


def _vector(name: str, options: list[Option]) -> list[str]:
    names = ", ".join(f'"{option.name}"' for option in options)
    return [f"{name} <- c(", *wrapped(names, "  ", "  "), ")"]
