"""`.jib` files, and archives that other programs wrote."""

import gzip
import io
import subprocess
import tarfile
from collections.abc import Iterable

from harness import GIB, MIB, jib, limit, package, padded, write

META = b"Name: p\nVersion: 1\n"


def member(name: str, content: bytes = b"", link: str = "") -> bytes:
    header = tarfile.TarInfo(name)
    header.size, header.linkname, header.type = len(content), link, tarfile.SYMTYPE if link else tarfile.REGTYPE
    return header.tobuf(tarfile.GNU_FORMAT) + content + bytes(-len(content) % 512)


def tar(members: Iterable[bytes]) -> bytes:
    return b"".join(members) + bytes(1024)


def tgz(members: Iterable[bytes]) -> bytes:
    return gzip.compress(tar(members), 1)


def inspect(data: bytes, name: str = "data.tgz", control: bytes = b"", more: Iterable[bytes] = ()) -> str:
    write("p.jib", tar([member("control.tgz", tgz([member("META.info", META), control])), member(name, data), *more]))
    return "info p.jib"


def piped(command: str, content: bytes) -> bytes:
    return subprocess.run(command.split(), input=content, capture_output=True, check=True).stdout


@limit(511, "decompression bombs", past=513, far=8000)
def expansion_mib(n: int) -> str:
    header = tarfile.TarInfo("zeros")
    header.size = n * MIB
    return inspect(gzip.compress(header.tobuf()) + gzip.compress(bytes(MIB)) * n + tgz([]))


@limit(16 * MIB - 2560, "16 MiB")
def control_size(n: int) -> str:
    return inspect(tgz([]), control=member("large", bytes(n)))


@limit(500_000, "500000 entries")
def entries(n: int) -> str:
    # `_jib` and its `META.info` count.
    return inspect(tgz(member(f"file{i}") for i in range(n - 2)))


@limit(16_000, "64 MiB", past=17_000)
def paths_of_4_kb(n: int) -> str:
    return inspect(tgz(member(("a" * 249 + "/") * 16 + str(i)) for i in range(n)))


@limit(4096, "4096 bytes")
def path_length(n: int) -> str:
    return inspect(tgz([member((("a" * 99 + "/") * 50)[:n])]))


@limit(255, "255 bytes")
def path_name_length(n: int) -> str:
    return inspect(tgz([member("a" * n)]))


@limit(256, "256 levels")
def path_depth(n: int) -> str:
    package()
    write("p/" + "a/" * (n - 1) + "a")
    return "pack p"


@limit(4095, "too long")
def link_target_length(n: int) -> str:
    return inspect(tgz([member("link", link=("a/" * n)[:n])]))


@limit(32, "links", far=100_000)
def link_chain_forwards(n: int) -> str:
    return inspect(tgz(member(f"l{i}", link=f"l{i + 1}") for i in range(n)))


@limit(32, "links", far=100_000)
def link_chain_backwards(n: int) -> str:
    return inspect(tgz(member(f"l{i + 1}", link=f"l{i}") for i in range(n)))


@limit(256, "256 members")
def outer_members(n: int) -> str:
    return inspect(tgz([]), more=[member(f"m{i}") for i in range(n - 2)])


@limit(MIB - 100, "1 MiB", past=MIB)
def pax_header_size(n: int) -> str:
    header = tarfile.TarInfo("a")
    header.pax_headers = {"comment": "a" * n}
    return inspect(tgz([header.tobuf(tarfile.PAX_FORMAT)]))


@limit(MIB, "1 MiB", far=10 * GIB)
def ignore_file_size(n: int) -> str:
    package()
    padded("p/.jibignore", "".join(f"d{i}/a.o\n" for i in range(90_000)), n)
    return "pack p"


@limit(13_107, "128 KiB", far=90_000)
def ignore_wildcards(n: int) -> str:
    package()
    write("p/.jibignore", "".join(f"*{i:05}/*.o\n" for i in range(n)))
    return "pack p"


@limit(1000, "1000 patterns", far=50_000, megabytes=600, seconds=10)
def ignore_expressions(n: int) -> str:
    package()
    write("p/MANIFEST.SKIP", "".join(f"\\b{i}\\w+$\n" for i in range(n)))
    return "pack p"


@limit(25, "32 MiB", far=31)
def zstd_window_log(n: int) -> str:
    return inspect(piped(f"zstd -1 --long={n}", tar([member("a")])), "data.tar.zst")


@limit(96, "128 MiB", past=128)
def xz_dictionary_mib(n: int) -> str:
    write("a.tar.xz", piped(f"xz -T1 --lzma2=preset=0,dict={n}MiB", tar([member("a")])))
    return "pull a.tar.xz out"


@limit(15, "256 MiB", past=17, megabytes=400)
def release_modules_of_16_mib(n: int) -> str:
    with tarfile.open("P-1.tar.gz", "w:gz", compresslevel=1) as out:
        files = {f"lib/P{i}.pm": b"\n" * (16 * MIB) for i in range(n)}
        for name, content in {"META.json": b'{"name": "P", "version": "1"}', **files}.items():
            header = tarfile.TarInfo(f"P-1/{name}")
            header.size = len(content)
            out.addfile(header, io.BytesIO(content))
    return "info P-1.tar.gz"


@limit(MIB, "1 MiB", far=10 * GIB)
def key_file_size(n: int) -> str:
    package()
    jib("key", "new", "key")
    with open("key") as key:
        padded("key", key.read(), n)
    return "pack p --key key"
