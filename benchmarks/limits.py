"""How long it takes to refuse a file that is past a limit, in a process capped at 4 GB."""

import gzip
import resource
import struct
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks.common import in_new_process, print_table, timed
from sysurv_widget import SysurvError, read_table
from sysurv_widget.reading.limits import MAX_ROWS

SEQUENCES = Path(__file__).parents[1] / "tests/reading/files/r_files/sequences.RData"


def write_missing_strings(path: Path, n: int) -> Path:
    """What R's saveRDS writes for rep(NA_character_, n)."""
    header = b"X\n" + struct.pack(">5i", 2, 0x40000, 0x20300, 16, n)
    path.write_bytes(gzip.compress(header + struct.pack(">2i", 9, -1) * n, 1))
    return path


def write_lines(path: Path, line: str, n: int) -> Path:
    path.write_text("time,event,x\n" + line * n)
    return path


def refusal(path: Path, sheet: str | None = None) -> tuple[str, float]:
    resource.setrlimit(resource.RLIMIT_AS, (4 * 1024**3, 4 * 1024**3))

    def attempt() -> str:
        try:
            return f"Read {len(read_table(path, sheet=sheet)):,} rows"
        except SysurvError as error:
            return str(error).partition(". ")[0]

    return timed(attempt, time.process_time)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cases = {
            "R, 1:1e9": (SEQUENCES, "numbers"),
            "R, as.character(1:2e7)": (SEQUENCES, "texts"),
            "R, 12 million NA strings": (write_missing_strings(folder / "na.rds", 12_000_000),),
            "CSV, one row too long": (write_lines(folder / "long.csv", "1,0,2\n", MAX_ROWS + 1),),
            "CSV, one endless line": (write_lines(folder / "line.csv", "1,", 50_000_000),),
        }
        rows = []
        for case, arguments in cases.items():
            (said, seconds), gigabytes = in_new_process(refusal, *arguments)
            rows.append((case, seconds, gigabytes, said))
    print_table(pd.DataFrame(rows, columns=["file", "seconds", "peak GB", "message"]), "Refusals")


if __name__ == "__main__":
    main()
