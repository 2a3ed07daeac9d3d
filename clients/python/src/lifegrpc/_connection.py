"""Calls over gRPC: TLS, tokens, deadlines, and resuming a broken stream."""

import contextlib
import ipaddress
import logging
import os
import pathlib
import threading
import time
import urllib.parse
from typing import Any, Callable, Iterator, Optional, Union

import grpc

from . import _fork
from ._arguments import Path
from ._notices import LifeGrpcError, advice, remedy
from ._server import PrivateServer
from ._sources import Source
from ._turns import Turns
from .v1.rpc_status_pb2 import ErrorInfo, Status
from .v1.service_pb2_grpc import LifeExpectancyServiceStub

Token = Union[str, Callable[[], str], None]

_log = logging.getLogger("lifegrpc")
_PAUSE_SECONDS = 0.25
_REMEDY = "remedy."
_CHANNEL_OPTIONS = [
    ("grpc.initial_reconnect_backoff_ms", 200),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.use_local_subchannel_pool", 1),
]


class Connection:
    """A channel to one server, or with no address to a private one. It opens with the first call."""

    def __init__(self, address: Optional[str], token: Token, root_certificates: Optional[Path],
                 timeout: Optional[float], resume_timeout: float, insecure_token: bool = False) -> None:
        self._address = address if address is None or "://" in address else f"http://{address}"
        if self._address is not None and not self._address.startswith(("http://", "https://")):
            raise ValueError(f"{address!r} is not an address such as http://localhost:50051.")
        self._token = token
        self.insecure_token = insecure_token
        self.root_certificates = root_certificates or os.environ.get("SSL_CERT_FILE")
        self.timeout = timeout
        self._resume_timeout = resume_timeout
        self._private = PrivateServer()
        self._turns = Turns()
        self._channels: dict[str, grpc.Channel] = {}
        self._turn = threading.Lock()

    def address(self) -> str:
        """The server's URL."""
        return self._address or self._private.address()

    def token(self) -> Optional[str]:
        """The bearer token for the next call."""
        token = self._token() if callable(self._token) else self._token
        token = (token or os.environ.get("LIFEGRPC_TOKEN") or "").strip()
        url = urllib.parse.urlsplit(self._address or "http://localhost")
        is_exposed = url.scheme == "http" and not _is_loopback(url.hostname or "")
        if token and is_exposed and not self.insecure_token:
            raise LifeGrpcError(f"The token would go to {url.hostname} without TLS, so it was not sent. "
                                "Use an address with https://, or give insecure_token=True.", "INSECURE_TOKEN")
        return token or None

    def close(self) -> None:
        """Closes the channel, and stops a private server."""
        with self._turn:
            while self._channels and not _fork.has_inherited_grpc():
                self._channels.popitem()[1].close()
        self._private.stop()

    def unary(self, method: str, request: Any) -> Any:
        """The response to one request."""
        try:
            with self._calling():
                return self._method(method)(request, timeout=self.timeout, metadata=self._metadata())
        except grpc.RpcError as error:
            raise _failure(error, reached=False) from None

    def stream(self, method: str, request: Any, source: Source) -> Iterator[Any]:
        """Each response once, up to the one with the summary."""
        with self._calling():
            yield from self._resumed(method, request, source)

    @contextlib.contextmanager
    def _calling(self) -> Iterator[None]:
        _fork.claim_grpc()
        try:
            with contextlib.nullcontext() if self._address else self._turns.taken():
                yield
        except KeyboardInterrupt:
            # It can strike while gRPC holds a lock of the channel, so the next call opens another.
            self._channels = {}
            raise

    def _resumed(self, method: str, request: Any, source: Source) -> Iterator[Any]:
        deadline = None if self.timeout is None else time.monotonic() + self.timeout
        give_up_at = None
        reached = False
        while True:
            attempt = _Attempt(request, source)
            left = None if deadline is None else deadline - time.monotonic()
            try:
                for response in attempt.responses(self._method(method), left, self._metadata()):
                    reached, give_up_at = True, None
                    request.options.resume.CopyFrom(response.checkpoint)
                    yield response
                    if response.HasField("summary"):
                        return
                failure = LifeGrpcError("The stream ended without its summary.", "CONNECTION_LOST")
            except grpc.RpcError as error:
                # Inputs are taken only once a connection stands.
                reached = reached or attempt.has_begun
                failure = _failure(error, reached)
                if error.code() != grpc.StatusCode.UNAVAILABLE and failure.reason != "CONNECTION_LOST":
                    raise failure from None

            give_up_at = give_up_at or time.monotonic() + self._resume_timeout
            if not reached or not source.can_repeat or time.monotonic() >= give_up_at:
                raise failure
            offset = request.options.resume.offset
            _log.warning("The stream broke (%s); resuming after item %d.", failure.reason, offset)
            time.sleep(_PAUSE_SECONDS)
            if source.has_changed():
                raise LifeGrpcError("The input changed while the call was broken off; start again.", "SOURCE_CHANGED")

    def _metadata(self) -> list[tuple[str, str]]:
        token = self.token()
        return [("authorization", f"Bearer {token}")] if token else []

    def _method(self, name: str) -> Any:
        address = self.address()
        with self._turn:
            channels = self._channels
            if address not in channels:
                channels[address] = self._open(urllib.parse.urlsplit(address))
            return getattr(LifeExpectancyServiceStub(channels[address]), name)

    def _open(self, url: urllib.parse.SplitResult) -> grpc.Channel:
        options = [*_CHANNEL_OPTIONS, ("grpc.enable_http_proxy", int(not _is_loopback(url.hostname or "")))]
        if url.scheme == "http":
            return grpc.insecure_channel(url.netloc if url.port else f"{url.netloc}:80", options)
        roots = pathlib.Path(self.root_certificates).read_bytes() if self.root_certificates else None
        return grpc.secure_channel(url.netloc, grpc.ssl_channel_credentials(roots), options)


class _Attempt:
    """One try at a streaming call. gRPC takes its requests on another thread."""

    def __init__(self, request: Any, source: Source) -> None:
        self._request = request
        self._source = source
        self._fault: Optional[Exception] = None
        self._reading = threading.Lock()
        self._is_over = False
        self._call: Any = None
        self.has_begun = False

    def responses(self, method: Any, timeout: Optional[float], metadata: list[tuple[str, str]]) -> Iterator[Any]:
        """An error in reading the input is raised as itself."""
        try:
            with self._reading:
                self._call = method(self._requests(), timeout=timeout, metadata=metadata)
            yield from self._call
        except grpc.RpcError:
            if self._fault is not None:
                raise self._fault from None
            raise
        finally:
            self._is_over = True
            if self._call is not None:
                self._call.cancel()
            if self._source.can_repeat:
                # The next attempt rewinds the input, so a read that is under way must end first.
                with self._reading:
                    pass

    def _requests(self) -> Iterator[Any]:
        yield self._request
        self.has_begun = True
        inputs = self._source.inputs()
        while True:
            with self._reading:
                try:
                    piece = None if self._is_over else next(inputs, None)
                except Exception as error:
                    # Cancelling, not ending: the server must not take half an input for all of it.
                    self._fault, piece = error, None
                    self._call.cancel()
            if piece is None:
                return
            yield type(self._request)(input=piece)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _failure(error: Any, reached: bool) -> LifeGrpcError:
    details = dict(error.trailing_metadata() or []).get("grpc-status-details-bin")
    if details is not None and (status := Status.FromString(details)).details:
        info = ErrorInfo.FromString(status.details[0].value)
        offered = [key for key in info.metadata if key.startswith(_REMEDY)]
        remedies = [remedy(key.removeprefix(_REMEDY), info.metadata[key]) for key in offered]
        return LifeGrpcError(f"{status.message} ({info.reason}){advice(remedies)}", info.reason, dict(info.metadata))
    if error.code() == grpc.StatusCode.DEADLINE_EXCEEDED:
        return LifeGrpcError("The call's deadline has passed.", "DEADLINE_EXCEEDED")
    said = error.details() or ""
    if error.code() == grpc.StatusCode.UNAVAILABLE and (not reached or "failed to connect" in said):
        hint = " If it serves TLS, the address needs https://." if "Socket closed" in said else ""
        return LifeGrpcError(f"The server cannot be reached: {said}{hint}", "SERVER_UNREACHABLE")

    # A balancer passes on the loss of its server as a reset.
    if error.code() == grpc.StatusCode.UNAVAILABLE or "RST_STREAM" in said or "Stream removed" in said:
        return LifeGrpcError(f"The connection to the server was lost: {said}", "CONNECTION_LOST")
    return LifeGrpcError(said, "UNKNOWN")
