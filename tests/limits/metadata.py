"""Names, YAML, conditions, build configurations and other ecosystems' manifests."""

import json

from harness import GIB, KIB, MIB, limit, package, padded, write

BPKG = ": 1\nname: libp\nversion: 1.0.0\nsummary: s\nlicense: MIT\n"


def info(more: str = "", name: str = "p", version: str = "1") -> str:
    package(more, name=name, version=version)
    return "info p"


@limit(200, "200 characters")
def name_length(n: int) -> str:
    return info(name="a" * n)


@limit(100, "100 characters")
def authority_length(n: int) -> str:
    return info("Authority: a+" + "b" * (n - 2))


@limit(128, "128 characters")
def version_length(n: int) -> str:
    return info(version="a" * n)


@limit(16, "16 digits")
def version_digits(n: int) -> str:
    return info(version="9" * n)


@limit(65535, "65535")
def version_epoch(n: int) -> str:
    return info(version=f"+{n}-1")


@limit(65535, "65535")
def version_revision(n: int) -> str:
    return info(version=f"1+{n}")


@limit(250, "limit is 250")
def file_name_length(n: int) -> str:
    return info(name="a" * 200, version="b" * (n - 200 - len("--local.jib")))


@limit(100, "100 levels", far=400_000)
def relation_depth(n: int) -> str:
    return info(f"Depends: {'(' * n}a{')' * n}")


@limit(MIB, "1 MiB", far=10 * GIB)
def yaml_size(n: int) -> str:
    padded("p/_jib/META.info", "Name: p\nVersion: 1\n", n)
    return "info p"


@limit(95_000, "1 MiB", past=110_000)
def yaml_full_of_keys(n: int) -> str:
    return info("".join(f"k{i:06}: a\n" for i in range(n)))


@limit(115_000, "1 MiB", past=120_000)
def yaml_full_of_relations(n: int) -> str:
    return info("Depends:\n" + "".join(f"- k{i:05x}\n" for i in range(n)))


@limit(30_000, "1 MiB", past=35_000)
def yaml_full_of_conditions(n: int) -> str:
    return info("Depends:\n" + "".join(f"- {{k{i:05x}: ^1.0.0, when: true}}\n" for i in range(n)))


@limit(32, "32 deep", far=400_000)
def yaml_depth(n: int) -> str:
    return info(f"X: {'[' * (n - 1)}a{']' * (n - 1)}")


@limit(13, "aliases", far=28)
def yaml_alias_doublings(n: int) -> str:
    return info("X0: &a0 a\n" + "".join(f"X{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(n - 1)))


def root_build(text: str) -> str:
    write("p/manifest", BPKG + "depends: libq ? ($config.libp.q)\n")
    write("p/build/bootstrap.build", "project = libp\n")
    write("p/build/root.build", f"config [bool] config.libp.q ?= false\n{text}")
    return "install ./p --prefix prefix --dry-run"


@limit(MIB - KIB, "1 MiB", past=MIB + 1)
def buildfile_size(n: int) -> str:
    return root_build("x = 1\n#" + "a" * n)


@limit(100, "steps", past=500, far=5000)
def buildfile_steps(n: int) -> str:
    return root_build(f"l = {'a ' * n}\nfor a: $l\n  for b: $l\n    x = 1\n")


@limit(15, "64 KiB", past=17, far=60)
def buildfile_value_doublings(n: int) -> str:
    return root_build("x = a\n" + 'x = "$x$x"\n' * n)


@limit(62, "64", past=65, far=400_000)
def buildfile_expression_depth(n: int) -> str:
    return info(f"Depends: [{{q: ^1.0.0, when: '{'(' * n}false{')' * n}'}}]")


@limit(63, "64", past=65, far=50_000)
def buildfile_block_depth(n: int) -> str:
    return root_build("if true\n{\n" * n + "x = 1\n" + "}\n" * n)


def builds(values: str = "", classes: str = "all default", name: str = "a", size: int = 0) -> str:
    write("p/manifest", BPKG + values)
    line = f'* {name} x86_64-linux-gnu "{classes}"\n'
    padded("buildtab", line, max(size, len(line)))
    return "builds p --configs buildtab"


@limit(MIB, "1 MiB", far=10 * GIB)
def builds_file_size(n: int) -> str:
    return builds(size=n)


@limit(255, "255 characters")
def builds_name_length(n: int) -> str:
    return builds(name="a" * n)


@limit(100, "100 bases", far=50_000)
def builds_bases(n: int) -> str:
    return builds(classes="all default " + " ".join(f"c{i}:c{i + 1}" for i in range(n)))


@limit(64, "64 deep", far=100_000)
def builds_group_depth(n: int) -> str:
    return builds(f"builds: all : {'+( ' * n}+default{' )' * n}\n")


@limit(1024, "1024 bytes")
def builds_pattern_length(n: int) -> str:
    return builds(f"build-exclude: {('*a' * n)[: n - 1]}b\n", name="a" * 255)


@limit(5, "limit is 5")
def bpkg_topics(n: int) -> str:
    write("p/manifest", BPKG + "topics: " + ", ".join(f"topic{i}" for i in range(n)))
    return "info p"


@limit(16 * MIB, "16 MiB", far=10 * GIB)
def native_manifest_size(n: int) -> str:
    padded("p/package.json", '{"name": "p", "version": "1.0.0"}', n)
    return "info p"


@limit(16, "16 MiB", far=10_000)
def bpkg_changes_mib(n: int) -> str:
    write("p/manifest", BPKG + "changes-file: NEWS\n" * n)
    write("p/NEWS", "a" * (MIB - KIB))
    return "info p"


@limit(50 * MIB, "1024 MiB", past=GIB + 1, far=10 * GIB)
def bpkg_list_size(n: int) -> str:
    listed = ":" + BPKG[3:] + f"location: libp-1.0.0.tar.gz\nsha256sum: {'0' * 64}\n"
    padded("packages.manifest", f": 1\nsha256sum: {'0' * 64}\n{listed}", n)
    return "info packages.manifest"


@limit(200, "200 clauses", far=100_000, is_fatal=False)
def python_clauses(n: int) -> str:
    clauses = ",".join(f"!={i}" for i in range(n))
    write("p/pyproject.toml", f'[project]\nname = "p"\nversion = "1"\ndependencies = {json.dumps(["q" + clauses])}\n')
    return "info p"


@limit(32, "workspace")
def cargo_workspace_distance(n: int) -> str:
    write("Cargo.toml", '[workspace.package]\nversion = "1.0.0"\n')
    write("a/" * n + "Cargo.toml", '[package]\nname = "p"\nversion.workspace = true\n')
    return "info " + "a/" * n


@limit(32 * MIB, "32 MiB", is_fatal=False, megabytes=1000)
def scanned_file_size(n: int) -> str:
    package("Prefix: p5")
    padded("p/lib/P.pm", "package P;\n" + "my $x = f(1) / 2;\n" * (n // 20), n)
    return "scan p"
