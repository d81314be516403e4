"""Writes a small wheel or sdist: build.py FILE NAME VERSION CODE [HEADER]..."""

import io
import sys
import tarfile
import zipfile
from pathlib import Path
from typing import Literal

TarMode = Literal["w:gz", "w:bz2", "w:xz", "w"]
TAR_MODES: dict[str, TarMode] = {".gz": "w:gz", ".tgz": "w:gz", ".bz2": "w:bz2", ".xz": "w:xz", ".tar": "w"}
# An sdist brings its own backend, so that building it needs no download.
PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
# Its wheel is kept as hex, since pip takes a plain tar that holds a zip file for that zip file.
BACKEND = """from pathlib import Path
def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    Path(wheel_directory, {wheel!r}).write_bytes(bytes.fromhex(Path("wheel.hex").read_text()))
    return {wheel!r}
"""


def zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return buffer.getvalue()


def main(file: str, name: str, version: str, code: str, *headers: str) -> None:
    module = name.lower().replace("-", "_").replace(".", "_")
    stem = f"{module}-{version}"
    lines = ["Metadata-Version: 2.2", f"Name: {name}", f"Version: {version}", *headers, "", "Caf\xe9", ""]
    metadata = "\r\n".join(lines).encode()
    contents = {
        f"{module}.py": code.encode(),
        f"{stem}.dist-info/METADATA": metadata,
        f"{stem}.dist-info/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = f"{stem}.dist-info/RECORD"
    contents[record] = "".join(f"{path},,\n" for path in [*contents, record]).encode()
    wheel = f"{stem}-py3-none-any.whl"
    sources = {
        f"{stem}/PKG-INFO": metadata,
        f"{stem}/pyproject.toml": PYPROJECT.encode(),
        f"{stem}/backend.py": BACKEND.format(wheel=wheel).encode(),
        f"{stem}/wheel.hex": zipped(contents).hex().encode(),
    }
    Path(file).parent.mkdir(exist_ok=True)
    if file.endswith((".whl", ".zip")):
        Path(file).write_bytes(zipped(contents if file.endswith(".whl") else sources))
        return
    with tarfile.open(file, TAR_MODES[Path(file).suffix]) as archive:
        for path, content in sources.items():
            member = tarfile.TarInfo(path)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))


if __name__ == "__main__":
    main(*sys.argv[1:])
