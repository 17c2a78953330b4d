"""What version 0.2 has made of the list settles without an alert.

It made the database, with lists of 6, 13 and 16 January 2025 and changes for the 13th:

| Product | Announced | The list |
|---|---|---|
| AFRG, BAYF | Block size 75, in one amendment | 57 and 50: two open reviews |
| CONF, DAIF | Block size 75 and tick 0.01, in another | Confirmed. The off-book tick follows, untold |
| FESX, FDAX, FSMI | Tick 1, in a clause each | 0.1 and 0.5: two open reviews. FSMI's is confirmed |
"""

import lzma
from datetime import date
from pathlib import Path

import pytest

from notifier.ingest import reread
from notifier.reading.read import read_document
from notifier.settings import Settings
from notifier.startup import opened
from notifier.store import events as log
from notifier.store import verdicts
from notifier.use_cases import reviews
from tests.support.desk import brief
from tests.support.lists import give, listed

THU, FRI, NEXT_MON = (date(2025, 1, day) for day in (16, 17, 20))
DISPUTED = {"AFRG", "BAYF", "FESX", "FDAX"}


@pytest.fixture
def upgraded(tmp_path, clock):
    path = tmp_path / "upgraded.db"
    path.write_bytes(lzma.decompress((Path(__file__).parent / "verdicts_in_0010.db.xz").read_bytes()))
    with opened(Settings(database_url=f"sqlite:///{path}"), clock) as context:
        yield context


def rows(afrg="57", bayf="50", fesx="0.1", fdax="0.5"):
    sizes, ticks = {"AFRG": afrg, "BAYF": bayf, "CONF": "75"}, {"FESX": fesx, "FDAX": fdax, "FSMI": "1"}
    return [
        *(listed(one, min_block_tes=size, min_price_change_tes="0.0001") for one, size in sizes.items()),
        listed("DAIF", tick_size="0.01", min_price_change_tes="0.01"),
        *(listed(one, tick_size=tick, product_type="INDEX FUTURES") for one, tick in ticks.items()),
    ]


def in_review(context):
    return {item.event.data.product_id for item in reviews.list_reviews(context)}


def states_of_clauses(context):
    with context.database.read() as session:
        clauses = [entry.event for entry in log.matching(session) if entry.event.type == "clause.changed"]
        return list(verdicts.states(session, clauses).values())


@pytest.mark.parametrize("is_read_again", [False, True])
def test_nothing_is_told_again_and_reviews_close_when_the_list_follows(upgraded, is_read_again):
    if is_read_again:
        list(reread(upgraded, read=read_document))
    assert give(upgraded, *rows(), on=THU) == give(upgraded, *rows(), on=FRI) == []
    assert in_review(upgraded) == DISPUTED
    assert states_of_clauses(upgraded) == ["contradicted", "overdue", "confirmed"]
    with upgraded.database.read() as session:
        assert verdicts.witness(session) == verdicts.Witness(FRI, confirmed=3, contradicted=2, overdue=2)

    events = give(upgraded, *rows("75", "75", "1", "1"), on=NEXT_MON)
    assert (in_review(upgraded), states_of_clauses(upgraded)) == (set(), ["confirmed"] * 3)
    # Until the clauses are read again, the record has their values only from the list.
    expected = ["confirmed"] * 3 if is_read_again else ["changed", "changed", "confirmed"]
    assert [kind for kind, *_ in brief(events)] == expected
