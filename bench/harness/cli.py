"""The command line of bench/run."""

import argparse
import shutil
import tempfile
from pathlib import Path

from . import debian, jib, report
from .context import Benchmark, Context
from .groups import BENCHMARKS
from .process import BenchError, say


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Run jib beside its peers and print a Markdown table.",
        epilog="benchmarks:\n" + "\n".join(f"  {name:<20}  {each.work}" for name, each in BENCHMARKS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="benchmarks to run (default: all)")
    add("--work", type=Path, metavar="DIR", default=jib.WORKSPACE / "bench/work", help="default: bench/work")
    add("--limit", type=positive, metavar="N", help="a quick trial on N packages and N source files")
    add("--jib", type=Path, metavar="PATH", help="the binary to measure (default: a new release build)")
    add("--runs", type=positive, metavar="N", default=3, help="rounds to take the median of (default: 3)")
    add("--keep", action="store_true", help="leave what the runs wrote in the work folder; deleting can take long")
    peers = parser.add_mutually_exclusive_group()
    peers.add_argument("--skip-peers", action="store_true", help="time only jib, and print no ratio")
    peers.add_argument("--all-peers", action="store_true", help="also run reprepro")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in BENCHMARKS]:
        parser.error(f"no benchmark `{unknown[0]}`; choose from {', '.join(BENCHMARKS)}")
    if arguments.jib and not arguments.jib.is_file():
        parser.error(f"--jib: {arguments.jib} is not a file")
    return arguments


def run_all(benchmarks: list[Benchmark], context: Context) -> int:
    """Print the rows that ran, even if another failed, and return the exit status."""
    rows: list[report.Row] = []
    for benchmark in benchmarks:
        say(benchmark.name)
        try:
            rows.append((benchmark, benchmark.run(context)))
        except (BenchError, OSError) as error:
            say(f"error: {benchmark.name}: {error}")
    if rows:
        print(report.render(rows, context), flush=True)
    if len(rows) < len(benchmarks):
        return 2
    missed = any(benchmark.target.misses(result.ours, result.peer) for benchmark, result in rows)
    return 1 if missed and not context.limit else 0


def main() -> int:
    arguments = parse_arguments()
    try:
        debian.require("time")
        program = arguments.jib.resolve() if arguments.jib else jib.build()
        work = arguments.work.resolve()
        work.mkdir(parents=True, exist_ok=True)
        context = Context(
            work=work,
            scratch=Path(tempfile.mkdtemp(prefix="run-", dir=work)),
            program=program,
            limit=arguments.limit,
            runs=arguments.runs,
            skip_peers=arguments.skip_peers,
            all_peers=arguments.all_peers,
        )
        try:
            return run_all([BENCHMARKS[name] for name in arguments.names or BENCHMARKS], context)
        finally:
            if not arguments.keep:
                shutil.rmtree(context.scratch)
    except (BenchError, OSError) as error:
        say(f"error: {error}")
        return 2
