#!/usr/bin/env python3
"""Prints the ratios of docs/performance.md: ours over theirs, so lower is better.

usage: benches/ratios.py [instructions] [native] [turnaround]

Needs `cargo build --release`, and Free Pascal for the last two. Each run's output is checked.
"""
import csv
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
P8000 = ROOT / "target/release/p8000"
PROGRAMS = ROOT / "testdata/benchmarks"

Command = list[str | Path]
Ratios = Iterator[tuple[str, float]]


def timed(command: Command, folder: Path, given: str = "", expected: str | None = None) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, input=given + "\n", text=True, capture_output=True, check=True)
    if expected is not None and done.stdout.split() != expected.split():
        sys.exit(f"{command} printed {done.stdout!r}, not {expected!r}")
    return time.perf_counter() - start


def programs(folder: Path) -> Iterator[dict[str, str]]:
    with open(PROGRAMS / "programs.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            shutil.copy(PROGRAMS / f"{row['name']}.pas", folder)
            yield row


def instructions(folder: Path) -> Ratios:
    def count(name: str, given: str, expected: str) -> int:
        timed([P8000, "run", f"{name}.pas", "--stats", "stats.json"], folder, given, expected)
        return int(json.loads((folder / "stats.json").read_text())["instructions"])

    (folder / "empty.pas").write_text("program empty(input, output); begin end.")
    start_up = count("empty", "", "")
    for row in programs(folder):
        executed = count(row["name"], row["small"], row["small_output"]) - start_up
        yield row["name"], executed / int(row["instructions_1978"])


def native(folder: Path) -> Ratios:
    for row in programs(folder):
        name, work = row["name"], (row["large"], row["large_output"])
        timed(["fpc", "-Miso", "-O2", "-Cr", "-Co", f"{name}.pas"], folder)
        timed([P8000, "link", f"{name}.pas", "-o", "module.xmi"], folder)
        ours: Command = [P8000, "run", "module.xmi"]
        yield name, statistics.median(timed(ours, folder, *work) / timed([folder / name], folder, *work) for _ in range(3))


def turnaround(folder: Path) -> Ratios:
    (folder / "one.pas").write_text("program one(output); begin writeln(6 * 7) end.")

    def ratio() -> float:
        theirs = timed(["fpc", "-Miso", "one.pas"], folder) + timed([folder / "one"], folder, "", "42")
        return timed([P8000, "run", "one.pas"], folder, "", "42") / theirs

    yield "one line", statistics.median(ratio() for _ in range(9))


MEASURES: dict[str, Callable[[Path], Ratios]] = {
    measure.__name__: measure for measure in (instructions, native, turnaround)
}


def main() -> None:
    names = sys.argv[1:] or list(MEASURES)
    if not set(names) <= set(MEASURES):
        sys.exit(__doc__)
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            ratios = dict(MEASURES[name](Path(folder)))
        each = ", ".join(f"{program} {ratio:.3f}" for program, ratio in ratios.items())
        print(f"{name}: {statistics.geometric_mean(ratios.values()):.3f} ({each})")


if __name__ == "__main__":
    main()
