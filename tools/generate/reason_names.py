"""The reasons as constants, for programs that embed the engine."""

import re

from output import ROOT, Files, banner, joined

_REASON = re.compile(r'public static readonly Reason (\w+) =\s+\w+\(\s*"(\w+)"')

# An embedder never meets a reason that only the service gives.
_SOURCES = ("src/Engine", "src/Formats")


def files() -> Files:
    definitions = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src/Shared").glob("Reasons.*.cs"))
    used = _used()
    constants = [f'    public const string {member} = "{name}";'
                 for member, name in sorted(_REASON.findall(definitions)) if member in used]
    lines = [
        f"// {banner('src/Shared/Reasons.*.cs')}",
        "namespace LifeGrpc.Engine;",
        "",
        "#pragma warning disable CS1591 // The manual's page of reasons describes each.",
        "/// <summary>The reasons that notices, assumptions and exceptions carry.</summary>",
        "public static class ReasonNames",
        "{",
        *constants,
        "}",
    ]
    return {"src/Engine/ReasonNames.cs": joined(lines)}


def _used() -> set[str]:
    paths = [path for folder in _SOURCES for path in (ROOT / folder).rglob("*.cs")]
    return {member for path in paths for member in re.findall(r"\bReasons\.(\w+)", path.read_text(encoding="utf-8"))}
