"""The Markdown table."""

import os
import platform
import re
from collections.abc import Sequence
from pathlib import Path

from .context import Benchmark, Context
from .model import Result, Score, Target
from .process import run

Row = tuple[Benchmark, Result]


def render(rows: Sequence[Row], context: Context) -> str:
    columns = ["Work", "jib"]
    if not context.skip_peers:
        columns += ["Peer", "Floor", "Ratio", "Target", "Met"]
    table = [columns, ["---"] * len(columns), *(cells(*row, context) for row in rows)]
    lines = ["| " + " | ".join(line) + " |" for line in table]
    lines += ["", *(f"- `{benchmark.name}`: {note}" for benchmark, result in rows for note in result.notes)]
    lines += ["", f"Median time (range, runs) and peak memory. {hardware(context.work)}"]
    return "\n".join(lines)


def cells(benchmark: Benchmark, result: Result, context: Context) -> list[str]:
    ours, peer, floor = result.ours, result.peer, result.floor
    row = [f"`{benchmark.name}`: {benchmark.work}", cost(ours)]
    if context.skip_peers:
        return row
    ratio = f"{ours.seconds / peer.seconds:.3f}" if peer else ""
    if peer and ours.size and peer.size:
        ratio += f", size {ours.size / peer.size:.3f}"
    misses = benchmark.target.misses(ours, peer)
    verdict = f"no: {', '.join(misses)}" if misses else "yes"
    return [
        *row,
        "; ".join(f"{score.label} {cost(score)}" for score in result.peers),
        f"{floor.label} {floor.seconds:.3g} s" if floor else "",
        ratio,
        bounds(benchmark.target),
        "not judged with `--limit`" if context.limit else verdict,
    ]


def cost(score: Score) -> str:
    times = [sample.seconds for sample in score.samples]
    spread = f"{min(times):.3g} to {max(times):.3g}, {len(times)} runs" if len(times) > 1 else "1 run"
    size = f", size {score.size / 1e6:.3g} MB" if score.size else ""
    memory = f", {score.peak_bytes / 1e6:.0f} MB" if score.peak_bytes else ""
    read = f", {score.read_bytes / 1e6:.0f} MB read from disk" if score.read_bytes >= 10e6 else ""
    return f"{score.seconds:.3g} s ({spread}){memory}{size}{read}"


def bounds(target: Target) -> str:
    parts = [] if target.time_ratio is None else [f"≤ {target.time_ratio:.2g}"]
    if target.size_ratio is not None:
        parts.append(f"size ≤ {target.size_ratio:g}")
    if target.size is not None:
        parts.append(f"size ≤ {target.size / 1e6:g} MB")
    if target.megabytes is not None:
        parts.append(f"under {target.megabytes} MB")
    return ", ".join(parts)


def hardware(work: Path) -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    filesystem = run(["df", "--output=fstype", work]).split()[-1]
    return (
        f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
        f"{memory / 2**30:.0f} GiB, {filesystem}, {platform.freedesktop_os_release()['PRETTY_NAME']}."
    )
