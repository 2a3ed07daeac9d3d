"""People to be valued, and their quotes beside them."""

import os
from typing import Any, Iterable, Optional

import numpy as np
import pandas as pd

from . import _cells as cells, _words as words
from ._arguments import choice, listed, optional
from ._cells import Columns, Messages
from ._sources import Source
from .v1 import stream_pb2, table_pb2
from .v1.stream_pb2 import Input

# Goes to the server with a frame's rows, and says which of them each quote is for.
_ROW = "lifegrpc row"


def one_person(age: Optional[float], birth: Any, partner_age: Optional[float], partner_sex: Any) -> Optional[Input]:
    """The person that some arguments describe, if they do."""
    if age is None and birth is None:
        return None
    person = table_pb2.Person(age=optional(age, "age"), birth=day(birth))
    if partner_age is not None:
        sex = choice(partner_sex, "partner_sex", words.SEX)
        person.partner.CopyFrom(table_pb2.Person(age=optional(partner_age, "partner_age"), sex=sex))
    return Input(person=person)


def day(date: Any) -> Optional[str]:
    """A date or its text, as the contract has it."""
    return date.strftime("%Y-%m-%d") if hasattr(date, "strftime") else date


def in_roles(basis: Any, improvement: Any) -> list[tuple[Any, Source]]:
    """The inputs that come before the people. A name that is no file here is one of the server's datasets."""
    def source(given: Any) -> Source:
        parts = [given] if isinstance(given, (pd.DataFrame, dict)) else listed(given)
        are_names = all(isinstance(part, str) and not os.path.exists(os.path.expanduser(part)) for part in parts)
        return Source(None, datasets=parts) if are_names else Source(given)

    if basis is None:
        raise ValueError("Give basis: a table, or a history of tables.")
    roles = [(stream_pb2.INPUT_ROLE_BASIS, basis), (stream_pb2.INPUT_ROLE_IMPROVEMENT, improvement)]
    return [(role, source(given)) for role, given in roles if given is not None]


class Quotes:
    """Makes the columns of one call. A data frame of people comes back as it was, with the new ones."""

    def __init__(self, people: Any, options: Any) -> None:
        self._frame = people if isinstance(people, pd.DataFrame) else None
        self._options = options
        self._headers: list[str] = []
        self.sent = people
        if self._frame is not None:
            self.sent = self._frame.reset_index(drop=True)
            self.sent.insert(0, _ROW, np.arange(len(self._frame)))

    def columns(self, rows: Messages) -> Columns:
        """A batch's own columns, and then its values."""
        for headers in (list(row.headers) for row in rows if row.headers):
            if self._headers and headers != self._headers:
                raise ValueError("The files or sheets of people have different columns. Quote each by itself.")
            self._headers = headers
        added = self._values(rows)
        if self._frame is not None:
            return {_ROW: np.array([float(row.cells[0]) for row in rows]), **added}
        names = _free(self._headers, added)
        return {**{name: [row.cells[at] for row in rows] for at, name in enumerate(names)}, **added}

    def beside_people(self, quotes: pd.DataFrame) -> pd.DataFrame:
        """The quotes, after their people's rows."""
        if self._frame is None:
            return quotes
        people = self._frame.iloc[quotes.pop(_ROW).astype(int)]
        people = people.set_axis(_free(people.columns, quotes.columns), axis="columns")
        joined = people.assign(**{name: quotes[name].to_numpy() for name in quotes})
        joined.attrs = quotes.attrs
        return joined

    def _values(self, rows: Messages) -> Columns:
        has_age = "age" in (header.lower() for header in self._headers)
        wanted = {"age": not has_age, "path": self._options.HasField("paths"), "ex": True, "safe_lower": True,
                  "safe_upper": True, "annuity": self._options.HasField("interest")}
        return {
            **{name: cells.optional(rows, name) for name, is_wanted in wanted.items() if is_wanted},
            "basis": [row.basis for row in rows],
            "notes": [" ".join(row.notes) for row in rows],
            "problem": [row.problem for row in rows],
        }


def _free(headers: Iterable[Any], added: Iterable[str]) -> list[Any]:
    """The people's own names for their columns, but for those that are taken."""
    taken = set(added)
    names = []
    for name in headers:
        while name in taken:
            name = f"{name}_given"
        taken.add(name)
        names.append(name)
    return names
