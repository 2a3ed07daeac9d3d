"""C#: a nullable twin for each optional number or truth value that a result can hold."""

from contract import Contract, Field
from output import WIDTH, Files, banner, joined

_TYPES = {"double": "double", "int32": "int", "int64": "long", "bool": "bool"}


def files(contract: Contract) -> Files:
    lines = [
        f"// {banner('the contract')}",
        "// In protobuf an absent number reads as 0. These twins read it as null.",
        "",
        "namespace LifeGrpc.Contracts;",
    ]
    for message in sorted(_within_results(contract)):
        twins = [_twin(field) for field in contract.messages[message] if field.is_optional and field.kind in _TYPES]
        if twins:
            lines += ["", f"public partial class {message}", "{", "\n\n".join(twins), "}"]
    return {"src/Contracts/AbsentValues.cs": joined(lines)}


def _within_results(contract: Contract) -> set[str]:
    waiting = [field for fields in contract.messages.values() for field in fields if field.name == "results"]
    found = set()
    while waiting:
        message = waiting.pop().type_name
        if message in contract.messages and message not in found:
            found.add(message)
            waiting += contract.messages[message]
    return found


def _twin(field: Field) -> str:
    name = field.name.title().replace("_", "")
    summary = f'    /// <summary><see cref="{name}"/>, or null where it is absent.</summary>'
    head = f"    public {_TYPES[field.kind]}? {name}OrNull =>"
    body = f"Has{name} ? {name} : null;"

    # As CSharpier would break it.
    gap = " " if len(f"{head} {body}") <= WIDTH else "\n        "
    return f"{summary}\n{head}{gap}{body}"
