#!/bin/sh
set -eu
cd "$(dirname "$0")"
mkdir -p gen/src
protoc -I ../../protos --go_out=gen/src ../../protos/lifegrpc/v1/*.proto
protoc -I ../../protos --go-grpc_out=gen/src ../../protos/lifegrpc/v1/service.proto
export GO111MODULE=off GOPATH="$PWD/gen:/usr/share/gocode"
go vet estimate.go
go build -o gen/estimate estimate.go
