#!/bin/sh
set -eu
cd "$(dirname "$0")"
mkdir -p gen
protoc -I ../../protos -I ../protos --python_out=gen --pyi_out=gen --grpc_out=gen \
  --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" ../../protos/lifegrpc/v1/*.proto ../protos/rpc_status.proto
