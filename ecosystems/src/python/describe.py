"""Prints, as JSON, what decides which releases this Python can run."""

import json
import os
import platform
import re
import sys
import sysconfig


def two_numbers(text: str) -> "list[int] | None":
    found = re.search(r"(\d+)\.(\d+)", text)
    return [int(number) for number in found.groups()] if found else None


def glibc() -> "list[int] | None":
    try:
        return two_numbers(os.confstr("CS_GNU_LIBC_VERSION") or "")
    except (AttributeError, OSError, ValueError):
        return None


def musl() -> "list[int] | None":
    """Only its loader tells its version."""
    import glob
    import subprocess

    for loader in glob.glob("/lib/ld-musl-*.so.1"):
        return two_numbers(subprocess.run([loader], stderr=subprocess.PIPE).stderr.decode())
    return None


def system() -> "tuple[str, list[int]] | None":
    """The family of platform tags that run here, and the newest of them."""
    if sys.platform == "darwin":
        family, version = "macosx", two_numbers(platform.mac_ver()[0])
    elif glibc():
        family, version = "manylinux", glibc()
    else:
        family, version = "musllinux", musl()
    return (family, version) if version else None


own_version = sys.implementation.version
markers = {
    "implementation_name": sys.implementation.name,
    "implementation_version": ".".join(map(str, own_version[:3])),
    "os_name": os.name,
    "platform_machine": platform.machine(),
    "platform_python_implementation": platform.python_implementation(),
    "platform_release": platform.release(),
    "platform_system": platform.system(),
    "platform_version": platform.version(),
    "python_full_version": platform.python_version().rstrip("+"),
    "python_version": ".".join(map(str, sys.version_info[:2])),
    "sys_platform": sys.platform,
}
answer = {
    "markers": markers,
    "version": sys.version_info[:3],
    "extension_suffix": sysconfig.get_config_var("EXT_SUFFIX") or "",
    "platform": sysconfig.get_platform(),
    "is_32_bit": sys.maxsize < 2**32,
    "system": system(),
}
print(json.dumps(answer))
