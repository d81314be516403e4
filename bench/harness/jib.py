"""Our side: the `jib` binary, kept apart from the user's keys and remotes."""

import hashlib
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .process import BenchError, Environment, Sample, run, timed

WORKSPACE = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Jib:
    program: Path
    home: Path

    def run(self, *arguments: str | Path) -> str:
        return run([self.program, *arguments], env=self._environment())

    def timed(self, *arguments: str | Path, output: Path | None = None, statuses: tuple[int, ...] = (0,)) -> Sample:
        return timed([self.program, *arguments], output=output, env=self._environment(), statuses=statuses)

    def search_names(self, *arguments: str | Path) -> set[str]:
        """The `Name` of each hit, which in the corpus is the Debian twin's name."""
        return {json.loads(line)["Name"] for line in self.run("search", "--json", *arguments).split("\n") if line}

    def _environment(self) -> Environment:
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("JIB_") and not name.lower().endswith("_proxy")
        }
        return {**inherited, "JIB_HOME": str(self.home)}


def build() -> Path:
    if subprocess.run(["cargo", "build", "--release", "--bin", "jib"], cwd=WORKSPACE, check=False).returncode != 0:
        raise BenchError("the release build failed")
    metadata = json.loads(run(["cargo", "metadata", "--no-deps", "--format-version=1"], cwd=WORKSPACE))
    return Path(metadata["target_directory"], "release/jib")


def fingerprint(repo: Path) -> str:
    return "sha256:" + hashlib.sha256((repo / "trust/1.root.json").read_bytes()).hexdigest()
