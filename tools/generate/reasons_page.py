"""The page of reasons and notes, from the doc comments where they are defined."""

import html
import re

from output import ROOT, Files, banner, joined

_PARTS = ("Calls", "Rejections", "Warnings", "Assumptions")
_SEVERITIES = {"Refusal": "rejected", "Blocking": "rejected unless accepted", "Warning": "warning", "Note": "note",
               "Info": "note"}

_HEADING = re.compile(r"^    // (.*)\.\n", re.MULTILINE)
_COMMENT = r"((?: *///.*\n)*)"
_REASON = re.compile(_COMMENT + r' *public static readonly Reason \w+ =\s+(\w+)\(\s*"(\w+)"')
_CONSTANT = re.compile(_COMMENT + r' *\w+ const string \w+ = "([A-Z_]+)"')
_MEMBER = re.compile(_COMMENT + r"    (\w+)(?: = \d+)?,")

_INTRODUCTION = """\
# Reasons

Every error, warning and note has a reason, such as `AGE_GAP`. Search this page for yours. Reasons never change, so
programs may match on them. The message beside one gives the place and the numbers, and its wording may change.

| Severity | Meaning |
| --- | --- |
| rejected | The request, file or table could not be used. A bad file or table does not stop the others. |
| rejected unless accepted | Something in the data could move the answer, and only you can settle it. |
| warning | There is a result, and something about it that you should know. |
| note | Something was assumed or skipped. |

To settle it, give the option that the message offers. If you have looked and the data are so, `--accept REASON` gives
the table, with the reason in its `notes`.

Each reason is listed with its usual severity. `MEASURE_ASSUMED`, `COLUMN_IGNORED` and `COLUMNS_DISAGREE` reject a
table, unless accepted, where another reading would give another answer. A stray file in a folder is only a note.

Options are spelled as on the [command line](command-line.md). [Python and R](python-and-r.md) write `--to-age` as
`to_age`, and add a few reasons of their own. A failed call also has a [gRPC status](grpc-api.md#errors)."""

_NOTES = """\
## Notes on results

A result's `notes` column says why a value is absent, or what to know about it. It holds the reasons above that the
result materially rests on, such as `CLOSED_AT_LAST_HAZARD`, and the codes below."""

_ESTIMATES = """\
Here a is the age whose life expectancy is wanted (`--from-age`), and b the age at which it is known (`--to-age`).
[Methods](methods.md) explains ξ and the safe bounds."""

_PROFILES = "In a profile the column's name comes first, as in `age_min_hazard:NO_MINIMUM`."


def files() -> Files:
    lines = [f"<!-- {banner('src/Shared/Reasons.*.cs and the definitions of the notes')} -->", "", _INTRODUCTION]
    for part in _PARTS:
        lines += _groups(_read(f"src/Shared/Reasons.{part}.cs"))
    _require_all_listed(joined(lines))

    of_estimates = _members("src/Engine/Bounds/Estimate.cs", "EstimateNotes")
    of_profiles = [
        *_CONSTANT.findall(_read("src/Server/Analyses/SurvivalAnalysis.cs")),
        *_CONSTANT.findall(_read("src/Server/Analyses/ProfileAnalysis.cs")),
        *_members("src/Engine/CriticalAges/CriticalAge.cs", "NotPlaced"),
    ]
    lines += ["", _NOTES]
    lines += _notes("Estimates and bounds", _ESTIMATES, of_estimates)
    lines += _notes("Profiles and curves", _PROFILES, of_profiles)
    return {"docs/reasons.md": joined(lines)}


def _read(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def _groups(source: str) -> list[str]:
    pieces = _HEADING.split(source)
    lines = []
    for heading, group in zip(pieces[1::2], pieces[2::2]):
        lines += ["", f"## {heading}", "", "| Reason | Usually | What happened | What to do |", "| --- " * 4 + "|"]
        for comment, kind, name in _REASON.findall(group):
            happened = _sentence(comment, "summary", name)
            advice = _sentence(comment, "remarks", name)
            lines.append(f"| `{name}` | {_SEVERITIES[kind]} | {happened} | {advice} |")
    return lines


def _require_all_listed(page: str) -> None:
    for path in (ROOT / "src/Shared").glob("Reasons*.cs"):
        for _, _, name in _REASON.findall(path.read_text(encoding="utf-8")):
            if f"\n| `{name}` |" not in page:
                raise SystemExit(f"{name} must stand under a heading in one of the parts {', '.join(_PARTS)}.")


def _members(path: str, enum: str) -> list[tuple[str, str]]:
    """Each member's comment, and its name as results spell it."""
    body = _read(path).split(f"enum {enum}\n")[1].split("\n}")[0]
    return [
        (comment, re.sub(r"(?<=.)(?=[A-Z])", "_", name).upper())
        for comment, name in _MEMBER.findall(body)
        if name != "None"
    ]


def _notes(heading: str, introduction: str, codes: list[tuple[str, str]]) -> list[str]:
    rows = [f"| `{name}` | {_sentence(comment, 'summary', name)} |" for comment, name in codes]
    return ["", f"### {heading}", "", introduction, "", "| Note | Meaning |", "| --- | --- |", *rows]


def _sentence(comment: str, tag: str, name: str) -> str:
    """What a tag of the doc comment holds, as Markdown for a table's cell."""
    text = " ".join(comment.replace("///", " ").split())
    found = re.search(f"<{tag}>(.*)</{tag}>", text)
    sentence = found[1].strip() if found else ""
    if not sentence.endswith("."):
        raise SystemExit(f"{name} needs a sentence in the <{tag}> of its doc comment.")
    return html.unescape(re.sub("</?c>", "`", sentence)).replace("|", r"\|")
