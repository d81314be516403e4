"""An archive's settings, keys and site, and a client's policy."""

from hashlib import sha256
from pathlib import Path

from harness import GIB, KIB, MIB, jib, limit, package, padded, write

PUBLISH = "publish p --repo repo"


def configure(setting: str) -> list[str]:
    package()
    jib(*PUBLISH.split())
    return ["config", "--repo", "repo", setting]


@limit(16, "at most 16")
def facets(n: int) -> str:
    package()
    return f"{PUBLISH} --facets {','.join(f'k{i}' for i in range(n))}"


@limit(19_000, "20000", past=20_001, seconds=30)
def index_files_of_a_package(n: int) -> str:
    package(f"Tags: [{', '.join(f't{i}' for i in range(n))}]")
    return f"{PUBLISH} --facets tags --without site"


@limit(16 * KIB, "16 KiB")
def setting_length(n: int) -> list[str]:
    return configure("description=" + "a" * n)


@limit(1000, "from 1s to")
def expiry_years(n: int) -> list[str]:
    return configure(f"expires={n}y")


@limit(200, "200 characters")
def name_pattern_length(n: int) -> list[str]:
    return configure(f"names.{'a' * n}=local")


@limit(32, "at most 32")
def complements(n: int) -> list[str]:
    return configure("complements=" + ",".join(f"../r{i} sha256:{i:064}" for i in range(n)))


@limit(100, "100 archives")
def archives_followed(n: int) -> str:
    package()
    for i in range(n):
        jib("publish", "p", "--repo", f"r{i}", "--without", "site")
        if i:
            root = sha256(Path(f"r{i - 1}/trust/1.root.json").read_bytes()).hexdigest()
            jib("config", "--repo", f"r{i}", f"complements=../r{i - 1} sha256:{root}")
    return f"resolve p --repo r{n - 1}"


@limit(4096, "4096")
def yank_reason_length(n: int) -> str:
    configure("")
    return f"yank p --repo repo --reason {'a' * n}"


@limit(32, "32 keys")
def keys_of_a_role(n: int) -> str:
    configure("")
    for i in range(n):
        jib("key", "new", f"k{i}")
    return "key rotate --repo repo " + " ".join(f"--new-key k{i}" for i in range(n))


@limit(1024, "1024 roots", seconds=20)
def roots(n: int) -> str:
    configure("")
    rotations = [f"key rotate --repo repo --new-key k{i % 2}" for i in range(n - 1)]
    for name in ("k0", "k1"):
        jib("key", "new", name)
    for rotation in rotations[:-1]:
        jib(*rotation.split())
    return rotations[-1]


@limit(MIB, "1048576 bytes", far=10 * GIB)
def trust_file_size(n: int) -> str:
    configure("")
    padded("repo/trust/timestamp.json", Path("repo/trust/timestamp.json").read_text(), n)
    return "search p --repo repo"


@limit(1000, "1000 files")
def site_template_files(n: int) -> str:
    package()
    for i in range(n):
        write(f"templates/{i}.txt", str(i))
    return f"{PUBLISH} --templates templates"


@limit(32 * MIB, "32 MiB", far=10 * GIB, megabytes=400)
def site_template_size(n: int) -> str:
    package()
    padded("templates/a.txt", "", n)
    return f"{PUBLISH} --templates templates"


@limit(MIB, "1 MiB", far=10 * GIB)
def settings_file_size(n: int) -> str:
    package()
    padded("settings.yaml", "title: a\n", n)
    return f"{PUBLISH} --config settings.yaml"


@limit(MIB, "1 MiB", far=10 * GIB)
def policy_file_size(n: int) -> str:
    configure("")
    padded("home/policy.yaml", "format: 1\n", n)
    return "resolve p --repo repo"


@limit(58, "60 seconds", past=1000)
def probe_seconds(n: int) -> str:
    package(f"Depends: [wait-{n}]")
    write("home/policy.yaml", "probes: {wait: sleep}\n")
    return "install ./p --prefix prefix --dry-run"
