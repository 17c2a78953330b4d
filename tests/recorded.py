"""Plays fixed inputs and writes down all that the service stores for them, to compare two versions of it.

python -m tests.recorded before
python -m tests.recorded after      # with the code changed
diff -r before after
"""

import json
import sqlite3
import sys
import tempfile
from contextlib import closing, contextmanager
from datetime import date, timedelta
from pathlib import Path

from notifier.delivery import reminders, subscriptions
from notifier.demo import story
from notifier.demo.product_lists import listed
from notifier.ingest import propose_postponement, reread, withdraw
from notifier.settings import Settings
from notifier.sources import poll
from notifier.specs.origin import Origin
from notifier.specs.trading_days import is_trading_day
from notifier.startup import opened
from notifier.use_cases import reviews
from tests.ledger import year
from tests.support.clock import FakeClock
from tests.support.desk import Desk
from tests.support.lists import FILLERS, give_file, list_file
from tests.support.pdfs import row
from tests.support.site import running_site
from tests.support.speed import read_here, share_work

FIXTURES = Path(__file__).parents[1] / "fixtures"
SEEDS = (3, 20)
QUERIES = {
    "event": "SELECT seq, ingestion, audience, statement, body FROM event ORDER BY seq",
    "review": "SELECT event, status, comment, cause, by_itself FROM review ORDER BY event",
    "ingestion": "SELECT * FROM ingestion ORDER BY id",
    "step": 'SELECT "table", product, day, "key", ingestion, until, action, changes, "values" FROM step '
    "ORDER BY 1, 2, 3, 4, 5, 6, 7",
    "question": 'SELECT "table", "key", topic, day, event, gist, earlier FROM question ORDER BY 1, 2, 3, 4',
    "delivery": "SELECT ingestion, event, events FROM delivery ORDER BY event, events",
}


@contextmanager
def _service(url):
    """With a webhook and a chat, to which nothing is sent."""
    settings = Settings(
        database_url=url,
        delivery={"allowed_networks": "127.0.0.0/8"},
        web={"public_url": "https://specs.example.com"},
    )
    with opened(settings, FakeClock()) as context:
        for channel in ("webhook", "slack"):
            subscriptions.add(context, channel, f"http://127.0.0.1:9/{channel}")
        yield context


def fixtures(url):
    """Each is ingested. Then one is postponed in words, one is withdrawn, and all are read again."""
    with _service(url) as context:
        desk, hashes = Desk(context), []
        for number, path in enumerate(sorted(FIXTURES.glob("*.pdf"))):
            desk.ingest(path.read_bytes(), circular=f"10{number}/26")
            hashes.append(desk.last.sha256)
        origin = Origin("Circular 110/26", "https://specs.example.com/110", "110/26")
        [proposal] = propose_postponement(
            context, origin, "101/26", date(2027, 6, 7), cancelled=False, text="It is postponed."
        )
        reviews.resolve(context, proposal.id, {}, accept=True)
        withdraw(context, hashes[2])
        list(reread(context, read=read_here))


def month_of_lists(url):
    """Two amendments are confirmed, contradicted and left waiting, among moves of the list's own."""
    edits = {
        5: ("FESX", {"MIN_PRICE_CHANGE": "0.5"}),
        7: ("AFRG", {"BLOCK _TRADE_MINIMUM_SIZE": "75"}),
        12: ("ADSG", {"PRODUCT_ID": "ADSH"}),
        17: ("ALVG", {"BLOCK _TRADE_MINIMUM_SIZE": "57"}),
        28: ("BASG", {"BLOCK _TRADE_MINIMUM_SIZE": "75"}),
    }
    products = {product: listed(product) for product, _ in edits.values()}
    raised = {"min_block_tes": "[-50-]{+75+}"}
    with _service(url) as context:
        desk = Desk(context)
        desk.amend(row("AFRG", **raised), on=date(2025, 3, 10))
        desk.amend(row("ALVG", **raised), row("BASG", **raised), on=date(2025, 3, 17))
        for day in filter(is_trading_day, (date(2025, 3, number) for number in range(1, 32))):
            if day.day in edits:
                product, cells = edits[day.day]
                products[product] |= cells
            data = list_file([*products.values(), *FILLERS])
            is_cut_short = day.day == 25
            give_file(context, data[: len(data) // 3] if is_cut_short else data, day)


def site(url):
    """The demo's circulars, a corporate action with its update, and the reminders of all."""
    with _service(url) as base, running_site() as eurex:
        today = base.today()
        opening = story.opening_site(today)
        eurex.notices, eurex.editions = opening.notices, opening.editions
        eurex.product_list, eurex.actions = opening.product_list, []
        context = eurex.watched_by(base)
        poll(context)
        for circular in (story.redline_circular, story.marks_lost_circular, story.index_tick_circular):
            eurex.notices.insert(0, circular(today))
        action = eurex.announce("Air France-KLM: Stock Split", today + timedelta(days=9))
        for addition in (
            "<p>R-Factor: 0,5</p><p>Adjusted contract size AFRG 100.0000 --&gt; 200.0000</p>",
            "",
        ):
            context.clock.advance(hours=1)
            poll(context)
            action.html += addition
        context.clock.advance(days=30)
        reminders.log_due(context)
        return eurex.url


def stored(database):
    """A line of JSON for each stored row."""
    with closing(sqlite3.connect(database)) as connection:
        connection.row_factory = sqlite3.Row
        for table, query in QUERIES.items():
            for record in map(dict, connection.execute(query)):
                if "details" in record:
                    record["details"] = json.loads(record["details"])
                yield f"{table} {json.dumps(record, sort_keys=True, ensure_ascii=False)}\n"


def record(folder):
    """Writes a file for each scenario."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for seed in SEEDS:
            year.play(
                seed, [f"sqlite:///{scratch}/year-{seed}-{order}.db" for order in ("timely", "shuffled")]
            )
        fixtures(f"sqlite:///{scratch}/fixtures.db")
        month_of_lists(f"sqlite:///{scratch}/lists.db")
        address = site(f"sqlite:///{scratch}/site.db")
        for database in Path(scratch).glob("*.db"):
            text = "".join(stored(database)).replace(address, "http://site")
            (folder / f"{database.stem}.txt").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    share_work()
    record(Path(sys.argv[1]))
