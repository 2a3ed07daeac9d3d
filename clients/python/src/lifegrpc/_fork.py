"""gRPC's threads and sockets do not survive a fork, and a child that calls on them may hang for good."""

import os
from typing import Optional

from ._notices import LifeGrpcError

_owner: Optional[int] = None


def has_inherited_grpc() -> bool:
    """Whether this process was forked from one that had made a call."""
    return _owner is not None and _owner != os.getpid()


def claim_grpc() -> None:
    """Notes that this process is about to use gRPC, or raises if it cannot."""
    global _owner
    if has_inherited_grpc():
        raise LifeGrpcError(
            "This process was forked from one that had already called lifegrpc, and gRPC does not survive a fork. "
            "Start the pool with multiprocessing.get_context('spawn'), or before the first call, or use threads.",
            "FORKED_PROCESS")
    _owner = os.getpid()
