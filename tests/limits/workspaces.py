"""Locations, workspaces, their templates and locks, and kinds."""

import subprocess
from pathlib import Path

from harness import GIB, KIB, MIB, limit, package, padded, write


@limit(16 * KIB, "16384 bytes")
def location_length(n: int) -> str:
    package("Workspace: {Parameters: {v: {}}}", "q", "q")
    package(f"Locations: {{q: '{'../q?v=a'.ljust(n, '&')}'}}")
    return "describe p"


@limit(5000, "5000 packages", seconds=30)
def workspace_packages(n: int) -> str:
    for i in range(1, n):
        package("", f"q{i}", f"q{i}")
    package("Locations:\n" + "".join(f"  q{i}: ../q{i}\n" for i in range(1, n)))
    return "get p"


@limit(5000, "5000 packages", seconds=30)
def workspace_variants(n: int) -> str:
    package("Workspace: {Parameters: {v: {}}}", "q", "q")
    package("Locations:\n" + "".join(f"  q{i}: ../q?v={i}\n" for i in range(1, n)))
    return "get p"


@limit(200, "200 levels")
def workspace_depth(n: int) -> str:
    for i in range(1, n + 1):
        package(f"Locations: {{q{i + 1}: ../q{i + 1}}}" if i < n else "", f"q{i}", f"q{i}")
    return "get q1"


@limit(20, "20 redirects")
def workspace_redirects(n: int) -> str:
    for i in range(n + 1):
        package(f"Workspace: {{Redirect: ../q{i + 1}}}" if i < n else "", f"q{i}", f"q{i}")
    package("Locations: {q: ../q0}")
    return "get p"


@limit(MIB, "1 MiB", far=10 * GIB)
def workspace_file_size(n: int) -> str:
    package()
    padded("p/jib.workspace", "format: 1\n", n)
    return "get p"


@limit(64 * MIB, "64 MiB", far=10 * GIB, megabytes=300)
def lock_size(n: int) -> str:
    package()
    padded("p/jib.lock", '{"format": 1, "request": [], "follow": "depends", "packages": {}}', n)
    return "get p"


@limit(16, "limit of 16", seconds=20)
def submodule_depth(n: int) -> str:
    def git(folder: str, *arguments: str) -> str:
        command = ["git", "-C", folder, "-c", "user.name=a", "-c", "user.email=a@example.org", *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()

    for i in range(n + 1):
        write(f"r{i}/.gitmodules", f'[submodule "s"]\npath = s\nurl = ../r{i - 1}\n' if i else "")
        git(f"r{i}", "init")
        git(f"r{i}", "add", ".")
        if i:
            git(f"r{i}", "update-index", "--add", "--cacheinfo", f"160000,{git(f'r{i - 1}', 'rev-parse', 'HEAD')},s")
        git(f"r{i}", "commit", "-m", "a")
    return f"pull git+file://{Path.cwd()}/r{n} out"


def template(source: str, copies: int = 1) -> str:
    package("Workspace:\n  Glue:\n" + "".join(f"    out{i}: t\n" for i in range(copies)))
    write("p/t", source)
    return "get p"


@limit(MIB, "1 MiB")
def template_size(n: int) -> str:
    return template(("{{ name }}" * (n // 10)).ljust(n))


@limit(400, "million steps", past=1000, far=100_000)
def template_steps(n: int) -> str:
    return template(f"{{% for a in range({n}) %}}{{% for b in range({n}) %}}{{% endfor %}}{{% endfor %}}")


@limit(16, "16 MiB", far=1000)
def template_output_mib(n: int) -> str:
    return template(f"{{% for a in range({n}) %}}{{{{ name * {MIB} }}}}{{% endfor %}}")


@limit(22, "million steps", past=26, far=60)
def template_doublings(n: int) -> str:
    return template("{% set a = name %}" + "{% set a = a ~ a %}" * n)


@limit(1, "million steps", past=100, far=30_000)
def template_constant_mib(n: int) -> str:
    return template("{% set a = 'a' * 1048576 %}" * n + "{% if a %}{% endif %}")


@limit(64, "64 MiB", far=20_000)
def templates_given_mib(n: int) -> str:
    return template(f"{{{{ name * {MIB} }}}}", n)


@limit(64, "64 MiB", far=20_000, megabytes=400, seconds=10)
def templates_read_mib(n: int) -> str:
    return template("{#" + " " * (MIB - 4) + "#}", n)


def kinds(text: str) -> str:
    write("kinds", text)
    return "kinds --kinds kinds"


@limit(MIB, "1 MiB", far=10 * GIB)
def kinds_file_size(n: int) -> str:
    padded("kinds", "".join(f'pkgkind k{i} has file "a"\n' for i in range(37_000)), n)
    return "kinds --kinds kinds"


def lineage(n: int) -> list[str]:
    return ["pkgkind k0\n", *(f"pkgkind k{i + 1} inherit actions k{i}\n" for i in range(n))]


@limit(100, "100 kinds", far=20_000)
def kinds_parents_first(n: int) -> str:
    return kinds("".join(lineage(n)))


@limit(100, "100 kinds", far=20_000)
def kinds_parents_last(n: int) -> str:
    return kinds("".join(reversed(lineage(n))))


@limit(30, "16 MiB", past=34, far=12_000)
def kinds_heirs_of_500_kb(n: int) -> str:
    heirs = "".join(f"pkgkind k{i} inherit actions base\n" for i in range(n))
    return kinds(f'pkgkind base action a "{"a" * 500_000}"\n{heirs}')


@limit(32, "32 parts")
def kinds_pattern_parts(n: int) -> str:
    return kinds(f'pkgkind k has match "{"/".join("a" * n)}"')


@limit(256, "256 patterns", far=30_000)
def kinds_large_patterns(n: int) -> str:
    return kinds("pkgkind k\n" + 'has match "\\w{4}"\n' * n)
