"""The client, which gathers a call's batches into one data frame or hands them over one by one."""

import pathlib
from typing import Any, Iterable, Iterator, Optional

import pandas as pd

from . import _columns as columns, _frame, _notices as notices, _report, _rules
from ._arguments import Numbers, Pairs, Path, Rules, Texts, age_ranges, age_value, age_values, number, optional
from ._commands import Call, Commands
from ._connection import Connection, Token
from ._groups import unmarked
from ._reading import builds, documented
from ._sources import Data
from .v1 import estimate_pb2, service_pb2

# A response may hold only a few tables. So many make up for the cost of each column, and still fit a cache.
_RESULTS_AT_ONCE = 64


class Client(Commands[pd.DataFrame]):
    """Calls a LifeGrpc server. It is safe across threads, and a context manager.

    Args:
        address: Such as "localhost:50051", or "https://host:50051" for TLS. With none, a private server is started.
        token: A bearer token, or a function that gives one for each call; by default LIFEGRPC_TOKEN.
        insecure_token: Send the token without TLS, even beyond this machine.
        root_certificates: A PEM file of the authorities to trust; by default SSL_CERT_FILE, or else gRPC's own.
        timeout: Seconds that a whole call may take.
        resume_timeout: Seconds to keep trying to resume a stream that broke.

    Attributes:
        batches: The same methods, each giving data frames as the results arrive.
    """

    def __init__(self, address: Optional[str] = None, *, token: Token = None, insecure_token: bool = False,
                 root_certificates: Optional[Path] = None, timeout: Optional[float] = None,
                 resume_timeout: float = 30) -> None:
        self._connection = Connection(address, token, root_certificates, timeout, resume_timeout, insecure_token)
        self.batches: Commands[Iterator[pd.DataFrame]] = _Batches(self._connection)

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the connection, and stops a private server."""
        self._connection.close()

    @documented
    def bounds(self, *, survival: Pairs = None, expectancy: Pairs = None, median: Pairs = None,
               upper_quartile: Pairs = None, from_age: float = 0, max_age: Optional[float] = None,
               concave: Pairs = None, convex: Pairs = None, rule: Rules = None, survival_rounding: float = 0,
               expectancy_rounding: float = 0) -> pd.DataFrame:
        """Bounds and estimates of life expectancy from a few numbers, with no table."""
        rules = _rules.rules(rule)
        request = estimate_pb2.BoundsRequest(
            survival=age_values(survival, "survival"), expectancy=age_values(expectancy, "expectancy"),
            median=age_value(median, "median"), upper_quartile=age_value(upper_quartile, "upper_quartile"),
            from_age=number(from_age, "from_age"), max_age=optional(max_age, "max_age"),
            concave=age_ranges(concave, "concave"), convex=age_ranges(convex, "convex"), rules=rules,
            survival_rounding=number(survival_rounding, "survival_rounding"),
            expectancy_rounding=number(expectancy_rounding, "expectancy_rounding"))
        estimate = self._connection.unary("Bounds", request).estimate
        return _frame.frame([columns.estimates([estimate], [one.name for one in rules], from_table=False)])

    def datasets(self) -> pd.DataFrame:
        """The `name` and `size_bytes` of each dataset that the server offers to `dataset`."""
        offered = self._connection.unary("ListDatasets", service_pb2.ListDatasetsRequest()).datasets
        return pd.DataFrame([(dataset.name, dataset.size_bytes) for dataset in offered], columns=["name", "size_bytes"])

    @builds
    def report(self, data: Data = None, *, output: Path, to_age: Numbers = None, first: Pairs = None,
               second: Pairs = None, rank: Optional[str] = None, dying: Pairs = None, survival: Pairs = None,
               expectancy: Pairs = None, year: Optional[int] = None, to_year: Optional[int] = None,
               method: Optional[str] = None, long_term_rate: Optional[float] = None, skip_years: Numbers = None,
               law: Texts = None, law_from_age: Optional[float] = None, law_to_age: Optional[float] = None,
               **reading: Any) -> pathlib.Path:
        """Writes one HTML file of charts, and gives its path. It needs the command even with a server."""
        own = {"to_age": to_age, "first": first, "second": second, "dying": dying, "survival": survival,
               "expectancy": expectancy, "year": year, "to_year": to_year, "method": method,
               "long_term_rate": long_term_rate, "skip_years": skip_years, "law": law, "law_from_age": law_from_age,
               "law_to_age": law_to_age, "rank": rank}
        if reading.pop("by", None) is not None:
            raise ValueError("A report has no columns to give back. To name keys, give columns={'key': ...}.")
        _report.write(self._connection, data, output, {**own, **reading})
        return pathlib.Path(output)

    def _run(self, call: Call) -> pd.DataFrame:
        said: list[notices.Notice] = []
        batches = gather(self._connection, call, said)
        return _shaped(call, whole_frame(batches, said))


class _Batches(Commands[Iterator[pd.DataFrame]]):
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def _run(self, call: Call) -> Iterator[pd.DataFrame]:
        said: list[notices.Notice] = []
        is_empty = True
        for batch in gather(self._connection, call, said, least=1):
            yield _shaped(call, whole_frame([batch], said))
            said.clear()
            is_empty = False
        if is_empty:
            raise notices.nothing_found(said)
        notices.warn(said)


def _shaped(call: Call, frame: pd.DataFrame) -> pd.DataFrame:
    if call.shape is not None:
        return call.shape(frame)
    own = set(frame.columns)
    return _frame.with_key_columns(call.source.groups.restore(frame), own)


def gather(connection: Connection, call: Call, said: list[notices.Notice],
           least: int = _RESULTS_AT_ONCE) -> Iterator[columns.Columns]:
    """The columns of each batch of results, which but for the last has at least so many. Notices go to `said`."""
    kept: list[Any] = []
    read = call.request.options.read
    if headers := call.source.groups.key_headers:
        read.columns["key"] = "+".join(filter(None, [read.columns.get("key"), *headers]))
    has_results = has_rows = False
    for results in _results(connection, call, said, least):
        if call.finish is not None:
            kept += results
        has_results = True
        batch = call.columns(results)
        if len(next(iter(batch.values()))):
            has_rows = True
            yield batch
    if has_results and not has_rows:
        said.append(notices.Notice("warning", "NOTHING_SELECTED", "No table has a row at the ages that were given."))
    if call.finish is not None and kept:
        said.extend(call.finish(kept))


def _results(connection: Connection, call: Call, said: list[notices.Notice], least: int) -> Iterator[list[Any]]:
    read = call.request.options.read
    waiting: list[Any] = []
    for response in connection.stream(call.method, call.request, call.source):
        said.extend(_reworded(notices.notice(sent), read) for sent in response.notices)
        waiting += response.results
        if len(waiting) >= least:
            yield waiting
            waiting = []
    if waiting:
        yield waiting


def _reworded(notice: notices.Notice, read: Any) -> notices.Notice:
    message = unmarked(notice.message)
    if notice.reason == "NOTHING_SELECTED" and read.selection.sexes:
        message += " sex selects among tables. To give a sex to a table that states none, use assume_sex."
    return notice._replace(message=message, table=unmarked(notice.table))


def whole_frame(batches: Iterable[columns.Columns], said: list[notices.Notice]) -> pd.DataFrame:
    """The batches as one frame, after warning of what was said. With none, it raises."""
    frame = _frame.frame(batches)
    if frame.empty:
        raise notices.nothing_found(said)
    notices.warn(said)
    frame.attrs["notices"] = tuple(said)
    return frame
