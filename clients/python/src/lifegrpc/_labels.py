"""The contract's values and tables as text, in the command's manner."""

from typing import Any, Mapping

from ._words import SEX
from .v1 import table_pb2


def word(words: Mapping[str, Any], value: int) -> str:
    """The word for a value; empty if it is unspecified."""
    for name, known in words.items():
        if known == value:
            return name
    return ""


def span(first: float, last: float) -> str:
    """A number, or a range such as 1816-1819."""
    return f"{first:.15g}" if first == last else f"{first:.15g}-{last:.15g}"


def years(table: table_pb2.TableId) -> str:
    """A table's years; empty if it has none."""
    return span(table.first_year, table.last_year) if table.HasField("first_year") else ""


def keys(table: table_pb2.TableId) -> str:
    """A table's other keys, as `area=North; cause=heart`."""
    return "; ".join([f"{key.name}={key.value}" for key in table.keys])


def name(table: table_pb2.TableId) -> str:
    """What a message calls a table."""
    return " ".join(filter(None, [table.population, word(SEX, table.sex), years(table), keys(table)]))
