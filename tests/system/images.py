"""Builds the Dockerfile with buildah, on stand-ins for its base images that are made from this machine's files."""

import json
import re
import shutil
import subprocess
from pathlib import Path

from harness import ROOT, run

DOTNET = Path(shutil.which("dotnet")).resolve().parent
IMAGE = "localhost/lifegrpc"

# What the runtime loads by name, so that ldd does not list it.
LOADED_LATER = ["libicu*.so.*", "libssl.so.*", "libcrypto.so.*", "libnss_*.so.*", "libz.so.*"]


def libraries(programs):
    listed = subprocess.run(["ldd", *map(str, programs)], capture_output=True, text=True).stdout
    return {Path(path) for path in re.findall(r"\s(/\S+) \(0x", listed)}


class Images:
    """A store of images in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.buildah = ["buildah", "--storage-driver", "vfs", "--root", folder / "store", "--runroot", folder / "run"]

    def build(self):
        sdk, runtime = re.findall(r"^FROM (\S+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
        self.stand_in(sdk, [part.name for part in DOTNET.iterdir()])
        self.stand_in(runtime, ["dotnet", "host", "shared"])

        # The build restores its packages as this machine does.
        listed = run("dotnet", "nuget", "locals", "global-packages", "--list").stdout
        packages = listed.split(":", 1)[1].strip()
        run(*self.buildah, "build", "--isolation", "chroot", "--pull-never", "--tag", IMAGE,
            "--volume", f"{packages}:/root/.nuget/packages", ROOT)

    def stand_in(self, name, parts):
        container = run(*self.buildah, "from", "scratch").stdout.strip()
        root = self.files_of(container)
        for part in parts:
            copy = shutil.copytree if (DOTNET / part).is_dir() else shutil.copy
            (root / "usr/share/dotnet").mkdir(parents=True, exist_ok=True)
            copy(DOTNET / part, root / "usr/share/dotnet" / part)

        later = [path for pattern in LOADED_LATER for path in Path("/usr/lib").glob(f"*-linux-gnu/{pattern}")]
        programs = [Path("/bin/sh"), *later]
        needed = libraries([*programs, DOTNET / "dotnet", *DOTNET.glob("shared/*/*/*.so")])
        for path in {*programs, *needed, Path("/etc/ssl/certs/ca-certificates.crt"), Path("/etc/passwd")}:
            target = root / path.relative_to("/")
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target)

        (root / "root").mkdir()
        (root / "tmp").mkdir()
        (root / "tmp").chmod(0o1777)
        run(*self.buildah, "config", "--env", "PATH=/usr/share/dotnet:/bin", "--env", "DOTNET_CLI_TELEMETRY_OPTOUT=1",
            "--env", "SSL_CERT_FILE=/etc/ssl/certs/ca-certificates.crt", "--env", "NUGET_CERT_REVOCATION_MODE=offline",
            container)
        run(*self.buildah, "commit", "--rm", "--quiet", container, name)

    def files_of(self, container):
        return Path(run(*self.buildah, "mount", container).stdout.strip())

    def container(self):
        return run(*self.buildah, "from", "--pull-never", IMAGE).stdout.strip()

    def config(self):
        return json.loads(run(*self.buildah, "inspect", "--type", "image", IMAGE).stdout)["OCIv1"]["config"]

    def command(self, container, *arguments):
        """Runs as the image's user, in its folder and with its environment."""
        return [*self.buildah, "run", "--isolation", "chroot", container, "--", *arguments]
