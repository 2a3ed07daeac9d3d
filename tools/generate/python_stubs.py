"""Python: protoc's messages and stubs."""

import shutil
import tempfile
from pathlib import Path

from contract import proto_files, protoc
from output import PYTHON_PACKAGE, Files, banner


def files() -> Files:
    plugin = shutil.which("grpc_python_plugin")
    if plugin is None:
        raise SystemExit("grpc_python_plugin is not on the PATH. Debian has it in protobuf-compiler-grpc.")
    with tempfile.TemporaryDirectory() as folder:
        messages = [f"--python_out={folder}", f"--pyi_out={folder}"]
        service = [f"--grpc_out={folder}", f"--plugin=protoc-gen-grpc={plugin}"]
        protoc("-I", "protos", *messages, *proto_files())
        protoc("-I", "protos", *service, "protos/lifegrpc/v1/service.proto")
        protoc("-I", "lifegrpc/v1=examples/protos", *messages, "lifegrpc/v1/rpc_status.proto")
        stubs = sorted(Path(folder, "lifegrpc/v1").iterdir())
        return {f"{PYTHON_PACKAGE}/v1/{stub.name}": _text(stub) for stub in stubs}


def _text(stub: Path) -> str:
    text = stub.read_text(encoding="utf-8")

    # protoc marks the others itself.
    return f"# {banner('the contract')}\n{text}" if stub.suffix == ".pyi" else text
