#!/usr/bin/env python3
"""Shows that time and memory grow in step with the input, along each axis that once did not.

usage: benches/growth.py [--binary PATH] [AXIS...]

Each axis is run at a size and at ten times that size. The figures are the least processor time
(user and system) of three runs and the peak resident memory. The status is 1 if ten times the
input takes more than twelve times either.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

FACTOR = 10
LIMIT = 12.0
RUNS = 3


@dataclass(frozen=True)
class Axis:
    size: int
    # Writes the input of a size into a folder, and returns the arguments of p8000.
    prepare: Callable[[Path, int], list[str]]
    status: int = 0


def write(path: Path, lines: list[str]) -> str:
    path.write_text("".join(line + "\n" for line in lines))
    return path.name


def assembler_program(body: list[str], data: list[str]) -> list[str]:
    head = ["MAIN CSECT", " SAVE (14,12)", " BALR 12,0", " USING *,12", " ST 13,AREA+4", " LA 13,AREA"]
    tail = [" L 13,AREA+4", " RETURN (14,12),RC=0", "AREA DS 18F"]
    return [*head, *body, *tail, *data, " END MAIN"]


def members(folder: Path, count: int) -> list[str]:
    (folder / "library").mkdir()
    body = [" OPEN (OUT,OUTPUT)", f" L 7,=F'{count}'", "NEXT CVD 7,WORK", " UNPK NAME+1(7),WORK"]
    body += [" OI NAME+7,X'F0'", " WRITE ECB,SF,OUT,CARD", " CHECK ECB", " STOW OUT,NAME,A"]
    body += [" BCT 7,NEXT", " CLOSE (OUT)"]
    data = ["WORK DS D", "NAME DC CL8'M',F'0'", "CARD DC CL80'TEXT'"]
    data += ["OUT DCB DDNAME=OUT,DSORG=PO,MACRF=W,RECFM=F,BLKSIZE=80"]
    return ["run", write(folder / "a.asm", assembler_program(body, data)), "--dd", "OUT=library"]


def getmain(folder: Path, count: int) -> list[str]:
    """Frees every other small block, and then asks for blocks that fit none of the holes."""
    body = [f" L 7,=F'{count}'", " SR 6,6", "TAKE GETMAIN R,LV=8", " ST 6,0(,1)", " LR 6,1"]
    body += [" GETMAIN R,LV=8", " BCT 7,TAKE", "FREE LR 1,6", " L 6,0(,6)"]
    body += [" FREEMAIN R,LV=8,A=(1)", " LTR 6,6", " BNZ FREE", f" L 7,=F'{count}'"]
    body += ["AGAIN GETMAIN R,LV=16", " BCT 7,AGAIN"]
    return ["run", write(folder / "a.asm", assembler_program(body, []))]


def macros(folder: Path, count: int) -> list[str]:
    (folder / "macros").mkdir()
    for n in range(count):
        write(folder / "macros" / f"m{n}.mac", [" MACRO", f" M{n}", " DC H'0'", " MEND"])
    source = ["MAIN CSECT", *(f" M{n}" for n in range(count)), " END"]
    return ["compile", write(folder / "a.asm", source), "--maclib", "macros"]


def undeclared(folder: Path, count: int) -> list[str]:
    source = ["program p;", "var", *(f"v{n}: integer;" for n in range(count)), "begin"]
    source += [*(f"u{n} := 1;" for n in range(count)), "end."]
    return ["compile", write(folder / "a.pas", source)]


def undeclared_fortran(folder: Path, count: int) -> list[str]:
    source = [*(f"      V{n}=U{n}" for n in range(count)), "      END"]
    return ["compile", write(folder / "a.f", source)]


def undeclared_assembler(folder: Path, count: int) -> list[str]:
    source = ["MAIN CSECT", *(f"V{n} DC A(U{n})" for n in range(count)), " END"]
    return ["compile", write(folder / "a.asm", source)]


def labels(folder: Path, count: int) -> list[str]:
    numbers = range(count)
    source = ["program p(input, output);", "label", ",\n".join(map(str, numbers)) + ";", "var"]
    source += [*(f"v{n}: integer;" for n in numbers), "begin", *(f"read(v{n});" for n in numbers)]
    source += [f"{n}: v{n} := v{n} + 1; if v{n} < 0 then goto {n * 7 % count};" for n in numbers]
    return ["compile", write(folder / "a.pas", [*source, "end."])]


def labels_fortran(folder: Path, count: int) -> list[str]:
    numbers = range(1, count + 1)
    source = [f"      READ (5,*) K{n}" for n in numbers]
    for n in numbers:
        source += [f"{n:5} K{n}=K{n}+1", f"      IF (K{n}.LT.0) GO TO {n * 7 % count + 1}"]
    return ["compile", write(folder / "a.f", [*source, "      END"])]


def nested_for(folder: Path, count: int) -> list[str]:
    numbers = range(count)
    source = ["program p(input, output);", "var", *(f"i{n}," for n in numbers), "n, s: integer;"]
    source += ["begin read(n); s := 0;", *(f"for i{n} := 1 to n do" for n in numbers)]
    return ["compile", write(folder / "a.pas", [*source, "s := s + 1; writeln(s) end."])]


def entries(folder: Path, count: int) -> list[str]:
    source = ["      SUBROUTINE S"]
    for n in range(count):
        source += [f"      ENTRY E{n}(K{n})", f"      L{n}=L{n}+K{n}", f"      K{n}=L{n}", "      RETURN"]
    return ["compile", write(folder / "a.f", [*source, "      END"])]


def assigns(folder: Path, count: int) -> list[str]:
    source = []
    for n in range(1, count + 1):
        source += [f"      ASSIGN {n} TO K", "      GO TO K", f"{n:5} WRITE (6,*) {n}"]
    return ["compile", write(folder / "a.f", [*source, "      END"])]


AXES = {
    "members": Axis(400, members),
    "getmain": Axis(10_000, getmain),
    "macros": Axis(400, macros),
    "undeclared": Axis(4_000, undeclared, 12),
    "undeclared-fortran": Axis(2_000, undeclared_fortran),
    "undeclared-assembler": Axis(4_000, undeclared_assembler, 12),
    "labels": Axis(300, labels),
    "labels-fortran": Axis(300, labels_fortran),
    "nested-for": Axis(400, nested_for),
    "entries": Axis(200, entries),
    "assigns": Axis(200, assigns),
}


def measure(binary: Path, axis: Axis, size: int) -> tuple[float, int]:
    """Seconds of processor time, and kilobytes."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(binary), *axis.prepare(Path(folder), size)]
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != axis.status:
            sys.exit(f"{' '.join(command)} ends with {process.returncode} at size {size}")
        return usage.ru_utime + usage.ru_stime, usage.ru_maxrss


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("axes", nargs="*", metavar="AXIS", help=", ".join(AXES))
    parser.add_argument("--binary", type=Path, default=Path("target/release/p8000"))
    parser.add_argument("--runs", type=int, default=RUNS)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies every size")
    options = parser.parse_args()
    worst = 0.0
    for name in options.axes or AXES:
        axis, binary = AXES[name], options.binary.resolve()
        size = round(axis.size * options.scale)
        (time, memory), (more_time, more_memory) = (
            min(measure(binary, axis, n) for _ in range(options.runs)) for n in (size, FACTOR * size)
        )
        worst = max(worst, more_time / time, more_memory / memory)
        print(
            f"{name:21}{size:7} {time:6.3f} s -> {more_time:6.3f} s ({more_time / time:5.1f})"
            f"{memory // 1024:5} MB -> {more_memory // 1024:4} MB ({more_memory / memory:4.1f})"
        )
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
