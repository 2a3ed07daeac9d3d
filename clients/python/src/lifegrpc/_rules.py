"""Rules by name, and the rule files that the command reads and writes too."""

import json
import os
from typing import Any, Iterable

from . import _labels as labels, _words as words
from ._arguments import Path, Rules, listed
from .v1 import estimate_pb2, fit_pb2, table_pb2

_FORMAT = "lifegrpc-rule"
_VERSION = 1
_PLAIN_NAMES = ("trapezoid", "calibrated", "exponential", "simpson", "stretched")


def rules(given: Rules) -> list[estimate_pb2.Rule]:
    """Each distinct rule once; the trapezoid if there is none."""
    names: list[str] = []
    for text in map(os.fspath, listed(given) or ["trapezoid"]):
        names += [text] if _is_file(text) or "=" in text else text.split(",")
    return [_load(name) if _is_file(name) else estimate_pb2.Rule(name=name) for name in dict.fromkeys(names)]


def save(path: Path, fits: Iterable[fit_pb2.Fit]) -> None:
    """Writes a rule file."""
    document = {"format": _FORMAT, "version": _VERSION, "fits": [_saved(fit.rule) for fit in fits]}
    with open(path, "w", encoding="utf-8") as file:
        json.dump(document, file, indent=2)


def _is_file(text: str) -> bool:
    return text not in _PLAIN_NAMES and (os.path.isfile(text) or text.lower().endswith(".json"))


def _saved(fit: estimate_pb2.FittedWeights) -> dict[str, Any]:
    group = fit.group
    return {
        "ages": list(fit.ages),
        "weights": list(fit.weights),
        "population": group.population,
        "sex": labels.word(words.SEX, group.sex).title() or "Unspecified",
        "kind": labels.word(words.TABLE_KIND, group.kind).title() or "Unspecified",
        "grid": group.grid,
        "years": [group.first_year, group.last_year] if group.HasField("first_year") else None,
    }


def _load(path: str) -> estimate_pb2.Rule:
    try:
        with open(path, encoding="utf-8-sig") as file:
            document = json.load(file)
        is_ours, version = document["format"] == _FORMAT, document["version"]
        fits = [_loaded(fit) for fit in document["fits"]] if is_ours and version == _VERSION else []
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise ValueError(f"{path} is not a whole rule file.") from error
    if is_ours and version != _VERSION:
        raise ValueError(f"{path} is a version {version} rule file, and this release reads version {_VERSION}.")
    if not fits:
        raise ValueError(f"{path} is not a rule file with any fit in it.")
    return estimate_pb2.Rule(name=path, fitted=estimate_pb2.FittedRule(fits=fits))


def _loaded(fit: dict[str, Any]) -> estimate_pb2.FittedWeights:
    first_year, last_year = fit.get("years") or (None, None)
    group = table_pb2.TableId(
        population=fit.get("population"),
        sex=f"SEX_{fit.get('sex', 'Unspecified').upper()}",
        kind=f"TABLE_KIND_{fit.get('kind', 'Unspecified').upper()}",
        grid=fit.get("grid"),
        first_year=first_year,
        last_year=last_year,
    )
    return estimate_pb2.FittedWeights(group=group, ages=fit["ages"], weights=fit["weights"])
