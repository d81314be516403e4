"""Installing programs from Debian when a benchmark first needs them."""

import os
import subprocess

from .process import run, say


def installed_version(package: str) -> str | None:
    query = ["dpkg-query", "--show", "--showformat", "${db:Status-Status} ${Version}", package]
    status, _, version = subprocess.run(query, capture_output=True, text=True, check=False).stdout.partition(" ")
    return version if status == "installed" else None


def apt_get(*arguments: str) -> None:
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    run([*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", *arguments])


def require(*packages: str) -> None:
    if missing := [package for package in packages if installed_version(package) is None]:
        say(f"installing {' '.join(missing)}")
        apt_get("update")
        apt_get("install", "--no-install-recommends", *missing)


def require_lists() -> None:
    """Fetch the package lists if there are none, as in a fresh container."""
    if not run(["apt-get", "indextargets", "Identifier: Packages"]).strip():
        apt_get("update")
