"""Circulars that move or withdraw an earlier one in words, and circulars with two dates."""

from dataclasses import replace

import pytest

from notifier.demo.pages import DemoCircular
from notifier.use_cases import catalogue, reviews
from tests.sources.amendments.samples import UNRELATED, change, day
from tests.sources.amendments.watcher import in_short

TITLE = "Equity Derivatives: Higher minimum block trade sizes for Single Stock Futures"
POSTPONED = "The amendments announced in Eurex circular 101/26 are postponed to 1 February 2027."
WITHDRAWN = "Eurex circular 101/26 is withdrawn."


def publish(site, *files, title="Equity Derivatives", lines=(), released=0):
    notice = site.publish(
        day(released), *files, html="".join(f"<p>{line}</p>" for line in lines) or "<p>None.</p>"
    )
    site.notices[0] = replace(notice, title=title)


@pytest.fixture
def announced(started, site):
    """Circular 101/26 changes AAAF on 4 January."""
    publish(
        site, change(day(14), "AAAF"), title=TITLE, lines=["The Contract Specifications will be amended."]
    )
    assert started.changes() == ["AAAF"]
    return started


def block_size(watcher, offset):
    (spec,) = catalogue.specs(watcher.context, "AAAF", as_of=day(offset))
    return spec.values["min_block_tes"]


def accept(watcher, review):
    reviews.resolve(watcher.context, review.id, {}, accept=True)


@pytest.mark.parametrize(
    "circular",
    [
        {"lines": [POSTPONED, "The Contract Specifications will be amended accordingly."]},
        {
            "title": "Postponement of higher minimum block trade sizes for Single Stock Futures",
            "lines": ["New effective date: 1 February 2027"],
        },
    ],
)
def test_a_postponement_is_one_review_whose_proposal_moves_the_change(announced, site, circular):
    publish(site, **circular)
    (review,) = announced.poll().events
    assert (review.data.proposal.effective_date, review.data.product_ids) == (day(42), ["AAAF"])
    assert block_size(announced, 14) == "75"
    accept(announced, review)
    assert (block_size(announced, 41), block_size(announced, 42)) == ("50", "75")
    assert announced.later() == []


def test_a_withdrawal_is_one_review_whose_proposal_takes_the_change_back(announced, site):
    publish(site, lines=[WITHDRAWN])
    (review,) = announced.poll().events
    assert announced.later() == []
    accept(announced, review)
    assert (block_size(announced, 99), announced.later()) == ("50", [])


def test_a_postponement_that_attaches_its_redline_again_is_one_review_too(announced, site):
    publish(site, change(day(42), "AAAF"), lines=[POSTPONED])
    assert (announced.changes(), announced.later()) == (["review.needed"], [])


def test_a_newsflash_is_opened_if_its_title_postpones(announced, site):
    site.notices.insert(
        0, DemoCircular(77, None, "Newsflash: Block sizes postponed", day(0), f"<p>{POSTPONED}</p>")
    )
    assert announced.changes() == ["review.needed"]


def test_a_circular_that_is_edited_to_say_so_postpones_itself(announced, site):
    site.notices[0] = replace(site.notices[0], html="<p>The changes are postponed to 1 February 2027.</p>")
    assert announced.later() == ["review.needed"]


def test_the_first_poll_tells_that_a_pending_change_is_withdrawn(watcher, site):
    publish(site, change(day(14), "AAAF"), released=-5)
    publish(site, lines=[WITHDRAWN], released=-2)
    assert watcher.changes() == ["AAAF", "review.needed"]


def test_a_postponement_that_names_no_circular_is_reported_without_a_proposal(announced, site):
    publish(site, lines=["The introduction of the new Bitcoin options is postponed."])
    (review,) = announced.poll().events
    assert (review.type, review.data.proposal) == ("review.needed", None)


@pytest.mark.parametrize(
    "line",
    [
        "The introduction announced in circular 102/26 is postponed.",
        "The simulation of T7 Release 15.0 is postponed.",
        "The options of circular 101/26 are cancelled in the order book.",
    ],
)
def test_what_changed_no_specs_can_be_postponed_in_silence(announced, site, line):
    publish(site, UNRELATED)
    publish(site, lines=[line])
    assert announced.changes() == []


BOARD = "The Management Board of Eurex Deutschland took this decision with effect from"


def test_each_product_gets_the_date_that_the_circular_gives_it(started, site):
    lines = [
        f"{BOARD} 4 January 2027:",
        "A new size for AAAF",
        f"{BOARD} 1 February 2027:",
        "A new size for BBBF",
    ]
    publish(site, change(day(14), "AAAF", "BBBF"), lines=lines)
    *events, _ = started.poll().events
    assert [(e.data.product_id, e.data.effective_date) for e in events] == [
        ("AAAF", day(14)),
        ("BBBF", day(42)),
    ]


def test_where_the_circular_leaves_it_open_a_review_offers_the_later_date(started, site):
    lines = [f"{BOARD} 4 January 2027:", "Some changes", f"{BOARD} 1 February 2027:", "Other changes"]
    publish(site, change(day(14), "AAAF"), lines=lines)
    changed, review, _ = events = started.poll().events
    assert in_short(events) == ["AAAF", "review.needed"]
    assert (changed.data.effective_date, review.data.proposal.effective_date) == (day(14), day(42))
    assert "1 February 2027" in changed.data.notes[0]
