"""Ten years in the store: the size of the database, and what an old amendment and a new edition then cost."""

import random
import sqlite3
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

from benchmarks.reading import NOTIFIER, run
from notifier.specs.document import Document, Place, Row

PRODUCTS, WEEKS, CHANGES_A_WEEK = 3000, 500, 20
FIRST_DAY = date(2016, 1, 4)
VALUES = {"group_id": "DE01", "cash_market": "XETR", "contract_size": "100", "tick_size": "0.01"}
VALUES |= {"currency": "EUR", "min_block_tes": "50", "min_block_enlight": "25"}
BLOCKS = ["10", "25", "50", "75", "100", "250"]


def documents() -> Iterator[Document]:
    """Each week an amendment, and an edition that has it worked in."""

    def row(number: int, **edit: object) -> Row:
        return Row("stock_futures", f"P{number:04}", Place(1 + number // 44), "", dict(specs[number]), **edit)

    chance = random.Random(1)
    specs = [{"name": f"Company {number} AG", **VALUES} for number in range(PRODUCTS)]
    for week in range(WEEKS):
        day, edited = FIRST_DAY + timedelta(weeks=week), []
        for number in chance.sample(range(100, PRODUCTS), CHANGES_A_WEEK) if week else ():
            old = specs[number]["min_block_tes"]
            specs[number]["min_block_tes"] = chance.choice([size for size in BLOCKS if size != old])
            edited.append(row(number, mark="changed", before={"min_block_tes": old}))
        if edited:
            yield Document("amendment", closing_date=day, rows=edited)
        yield Document("consolidated", header_date=day, rows=[row(number) for number in range(PRODUCTS)])


def fill(folder: Path) -> None:
    """The documents come ready read, so the archive holds a few bytes for each."""
    from notifier.ingest import ingest
    from notifier.settings import Settings
    from notifier.specs.origin import Origin
    from notifier.startup import opened
    from tests.support import pdfs

    seconds = []
    with opened(Settings(database_url=f"sqlite:///{folder}/years.db")) as context:
        for number, document in enumerate(documents()):
            start = time.perf_counter()
            ingest(context, str(number).encode(), Origin(f"{number}.pdf"), document)
            seconds.append(time.perf_counter() - start)
    print(*(sorted(editions)[len(editions) // 2] for editions in (seconds[2:22:2], seconds[-19::2])))
    rows = [pdfs.row(f"P{n:04}", name=f"Company {n} AG", contract_size="[-100-]{+10+}") for n in range(30)]
    old = pdfs.amendment(pdfs.table("stock_futures", *rows), as_of=FIRST_DAY + timedelta(days=100))
    (folder / "old.pdf").write_bytes(old)


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # In another process: a child's peak memory would count ours.
        run(folder, sys.executable, "-m", "benchmarks.history", folder)
        first, last = map(float, (folder / "output").read_text().split())
        url = f"NOTIFIER_DATABASE_URL=sqlite:///{folder}/years.db"
        old = run(folder, "env", url, NOTIFIER, "ingest", folder / "old.pdf", "--json")
        if (told := (folder / "output").read_text().count('"basis": "redline"')) != 30:
            sys.exit(f"The old amendment gave {told} changes instead of 30")
        with closing(sqlite3.connect(folder / "years.db")) as database:
            [[size]] = database.execute(
                "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
            )
    print(
        f"an edition takes {first:.2f} s in the first year and {last:.2f} s in the tenth, besides its reading"
    )
    results = (
        (f"database after ten years: {size / 1e6:.0f} MB", "under 150", size < 150e6),
        (
            f"an old amendment: {old.megabytes:.0f} MB, in {old.seconds:.1f} s",
            "under 150 MB",
            old.megabytes < 150,
        ),
    )
    for figure, target, met in results:
        print(f"{'ok  ' if met else 'MISS'} {figure} (target: {target})")
    return 0 if all(met for _, _, met in results) else 1


if __name__ == "__main__":
    sys.exit(fill(Path(sys.argv[1])) if sys.argv[1:] else main())
