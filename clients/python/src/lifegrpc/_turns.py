"""Makes threads wait for the private server, which refuses calls past its limit."""

import collections
import contextlib
import threading
from typing import Iterator

# Well under the server's limit on calls, as it frees a call's place a moment after the call has ended here.
_MOST_THREADS = 4


class Turns:
    """A thread that has a turn may open more calls, or two of its own streams could wait for each other."""

    def __init__(self) -> None:
        self._calls: "collections.Counter[int]" = collections.Counter()
        self._changed = threading.Condition()

    @contextlib.contextmanager
    def taken(self) -> Iterator[None]:
        """Waits for a turn, and holds it."""
        thread = threading.get_ident()

        def may_call() -> bool:
            return thread in self._calls or len(self._calls) < _MOST_THREADS

        with self._changed:
            self._changed.wait_for(may_call)
            self._calls[thread] += 1
        try:
            yield
        finally:
            with self._changed:
                self._calls -= collections.Counter([thread])
                self._changed.notify_all()
