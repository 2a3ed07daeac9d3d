#!/usr/bin/env bash
# Builds every artefact of a release into one folder. Needs the .NET SDK, Python with build, and R.
# usage: tools/release.sh [FOLDER]
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
mkdir -p "${1:-$root/artifacts/release}"
out=$(realpath "${1:-$root/artifacts/release}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$root"
version=$(dotnet msbuild src/Cli -getProperty:Version)
system=$(dotnet msbuild src/Cli -getProperty:NETCoreSdkRuntimeIdentifier)

# The command, for this system.
dotnet publish src/Cli -c Release -o "$work/lifegrpc-$version"
rm -f "$work/lifegrpc-$version"/*.{dbg,pdb}
cp LICENSE NOTICE.md README.md src/Cli/Report/vendor/LICENSES.txt "$work/lifegrpc-$version"
tar -czf "$out/lifegrpc-$version-$system.tar.gz" -C "$work" "lifegrpc-$version"

dotnet pack -c Release -o "$out"

# From a copy, since setuptools leaves its work in the source folder.
cp -r clients/python "$work/python"
command=$work/lifegrpc-$version/lifegrpc
LIFEGRPC_COMMAND=$command "${PYTHON:-/usr/bin/python3}" -m build --no-isolation --outdir "$out" "$work/python"

tools/r-package.sh "$command" "$out"

cd "$out"
sha256sum -- *.tar.gz *.nupkg *.whl >SHA256SUMS
