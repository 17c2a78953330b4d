"""Records with ten years stored, product lists included. `benchmarks.pages` follows, on the same database.

That is built, unless the path of one from `benchmarks.ten_years` is given.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.history import PRODUCTS
from benchmarks.reading import NOTIFIER, ROUNDS, Measured, median, run


def product_command(folder: Path, database: Path, expected: int, *arguments: str) -> Measured:
    """The median of some runs of `notifier product`, each of which has to give so many records."""
    runs = []
    for _ in range(ROUNDS):
        runs.append(run(folder, NOTIFIER, "product", *arguments, "--json", database=database))
        with (folder / "output").open() as lines:
            found = sum(bool(json.loads(line)["terms"]) for line in lines)
        if found != expected:
            sys.exit(f"notifier product gave {found} records instead of {expected}")
    return median(runs)


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        database = folder / "years.db"
        if sys.argv[1:]:
            shutil.copy(sys.argv[1], database)
        else:  # In another process: a child's peak memory would count ours.
            run(folder, sys.executable, "-m", "benchmarks.ten_years", database)
        one = product_command(folder, database, 1, "P0142")
        every = product_command(folder, database, PRODUCTS)
        results = (
            (f"one record: {one.seconds:.2f} s", "under 1", one.seconds < 1),
            (f"all records: {every.seconds:.2f} s", "under 3", every.seconds < 3),
            (f"all records: {every.megabytes:.0f} MB at the peak", "under 150", every.megabytes < 150),
        )
        for figure, target, met in results:
            print(f"{'ok  ' if met else 'MISS'} {figure} (target: {target})", flush=True)
        pages = subprocess.run([sys.executable, "-m", "benchmarks.pages", database], check=False)
    return 0 if all(met for _, _, met in results) and not pages.returncode else 1


if __name__ == "__main__":
    sys.exit(main())
