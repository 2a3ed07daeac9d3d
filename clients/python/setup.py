"""Puts the lifegrpc command in the wheel: LIFEGRPC_COMMAND, or else one built with the .NET SDK, or else none."""

import functools
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Optional

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PROGRAM = "lifegrpc.exe" if os.name == "nt" else "lifegrpc"
NOTICES = ("NOTICE.md", "LICENSES.txt")
SDK_MAJOR = 10

# PEP 600 lets a manylinux wheel rely on glibc, and PEP 599's oldest is 2.17.
GLIBC_LIBRARY = re.compile(r"(libc|libm|libdl|librt|libpthread|ld-linux[\w-]*)\.so\.\d+")
OLDEST_GLIBC = 17
MACHINES = {"X86-64": "x86_64", "AArch64": "aarch64"}

WITHOUT_COMMAND = (
    "lifegrpc is installed without its command, as LIFEGRPC_COMMAND is not set and there is no .NET SDK with "
    "LifeGrpc's source. It works with a lifegrpc command on the PATH, or with lifegrpc.Client(address)."
)


@functools.cache
def can_build() -> bool:
    if not (ROOT / "src/Cli").is_dir() or shutil.which("dotnet") is None:
        return False
    sdks = subprocess.run(["dotnet", "--list-sdks"], capture_output=True, text=True).stdout
    return any(int(major) >= SDK_MAJOR for major in re.findall(r"^(\d+)\.", sdks, re.MULTILINE))


def has_command() -> bool:
    return bool(os.environ.get("LIFEGRPC_COMMAND")) or can_build()


def given_command() -> Optional[Path]:
    named = os.environ.get("LIFEGRPC_COMMAND")
    if named and not os.path.isfile(named):
        raise SystemExit(f"LIFEGRPC_COMMAND is {named}, which is no file. Give the command's full path.")
    return Path(named).resolve() if named else None


def bundle(command: Path, folder: Path) -> None:
    needs_its_assemblies = command.with_suffix(".dll").exists()
    if needs_its_assemblies:
        shutil.copytree(command.parent, folder, ignore=shutil.ignore_patterns("*.pdb", "*.dbg"))
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(command, folder / PROGRAM)
    (folder / PROGRAM).chmod(0o755)
    for home in (ROOT, ROOT / "src/Cli/Report/vendor", command.parent):
        for name in NOTICES:
            if (home / name).is_file():
                shutil.copyfile(home / name, folder / name)


def platform_of(program: Path) -> str:
    """manylinux only for a native program that is seen to need nothing but glibc."""
    this_system = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if sys.platform != "linux" or program.with_suffix(".dll").exists() or shutil.which("readelf") is None:
        return this_system
    said = subprocess.run(["readelf", "--file-header", "--dynamic", "--version-info", program],
                          capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"}).stdout
    machine = next((tag for name, tag in MACHINES.items() if re.search(rf"Machine:.*{name}", said)), None)
    minors = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", said)]
    libraries = re.findall(r"\(NEEDED\).*\[(.+)\]", said)
    needs_only_glibc = all(map(GLIBC_LIBRARY.fullmatch, libraries)) and "GLIBC_ABI" not in said
    if machine is None or not minors or not needs_only_glibc:
        return this_system
    return f"manylinux_2_{max(OLDEST_GLIBC, *minors)}_{machine}"


class WithCommand(Distribution):
    def has_ext_modules(self):
        return has_command()


class BuildPy(build_py):
    def run(self):
        super().run()
        folder = Path(self.build_lib, "lifegrpc/bin")
        shutil.rmtree(folder, ignore_errors=True)
        if command := given_command():
            bundle(command, folder)
        elif can_build():
            with tempfile.TemporaryDirectory() as published:
                subprocess.run(["dotnet", "publish", "src/Cli", "-c", "Release", "-o", published], cwd=ROOT, check=True)
                bundle(Path(published, PROGRAM), folder)
        else:
            print(WITHOUT_COMMAND, file=sys.stderr)


class Wheel(bdist_wheel):
    def get_tag(self):
        program = Path(self.get_finalized_command("build_py").build_lib, "lifegrpc/bin", PROGRAM)
        return "py3", "none", platform_of(program) if has_command() else "any"


# Old and new setuptools want the licence in different forms in pyproject.toml, but both take it from here.
setup(license="MIT", distclass=WithCommand, cmdclass={"build_py": BuildPy, "bdist_wheel": Wheel})
