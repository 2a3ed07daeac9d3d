#!/usr/bin/env bash
# Builds R's source package, and a binary package for this system that holds the command. Needs R with knitr.
# usage: tools/r-package.sh COMMAND OUT_FOLDER
set -euo pipefail
if [[ $# -ne 2 ]]; then
  echo "usage: tools/r-package.sh COMMAND OUT_FOLDER" >&2
  exit 2
fi
root=$(realpath "$(dirname "$0")/..")
LIFEGRPC_COMMAND=$(realpath -e "$1")
export LIFEGRPC_COMMAND
mkdir -p "$2"
out=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

R CMD build "$root/clients/r"
sources=(lifegrpc_*.tar.gz)
cp "${sources[0]}" "$out"

mkdir library
R CMD INSTALL -l library "${sources[0]}"
cp "$root/NOTICE.md" "$root/src/Cli/Report/vendor/LICENSES.txt" library/lifegrpc/bin

# The prefix keeps it apart from the patterns that find the source package and the command's own tarball.
platform=$(Rscript -e 'cat(R.version[["platform"]])')
tar -czf "$out/r-${sources[0]%.tar.gz}_$platform.tar.gz" -C library lifegrpc
