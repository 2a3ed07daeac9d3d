"""Recipes, as a dict or as the file that the command reads and writes too."""

import collections
import json
import os
from typing import Any, Iterable, Mapping, Optional

from google.protobuf import json_format

from ._arguments import Path
from .v1 import inspect_pb2, recipe_pb2


def load(given: Any) -> Optional[recipe_pb2.Recipe]:
    """The recipe in a dict, or in the file at a path."""
    if given is None:
        return None
    if not isinstance(given, Mapping):
        with open(given, encoding="utf-8-sig") as file:
            given = json.load(file)
    try:
        return json_format.ParseDict(dict(given), recipe_pb2.Recipe())
    except (json_format.ParseError, TypeError) as error:
        raise ValueError(f"recipe: {error}") from error


def save(path: Path, files: Iterable[inspect_pb2.Inspection]) -> None:
    """Writes one recipe for all the files. With only one file, it serves any file of that shape."""
    described = [file for file in files if file.recipe.blocks]
    if not described:
        raise ValueError("save: no recipe was written. It is for sheets of tables, counts or lifespans, whose format "
                         "does not say what they hold.")
    uses = collections.Counter(os.path.basename(file.source) for file in described)
    recipe = recipe_pb2.Recipe(version=described[0].recipe.version)
    for file in described:
        name = os.path.basename(file.source)
        for block in file.recipe.blocks:
            recipe.blocks.append(block)
            if len(described) > 1:
                recipe.blocks[-1].file = name if uses[name] == 1 else file.source
    with open(path, "w", encoding="utf-8") as saved:
        json.dump(json_format.MessageToDict(recipe, preserving_proto_field_name=True), saved, indent=2,
                  ensure_ascii=False)
