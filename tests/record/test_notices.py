"""A corporate action sets nothing. What it announces is pending, and an adjusted size is a remark."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from notifier.settings.sources import SourceSettings
from notifier.sources import poll
from tests.record.support import in_list, jan
from tests.support.pdfs import row
from tests.support.site import running_site
from tests.support.speed import read_here

TODAY, SOON = date(2026, 12, 21), date(2026, 12, 29)
OLD, NEW = "DE0005140008", "DE0007164600"
NEW_SIZE = "<p>The standard contract size will change from 100 shares to 10 shares per contract.</p>"
RESULT = "<p>R-Factor: 0,5</p><p>Adjusted contract size ACMF 100.0000 --&gt; 200.0000</p>"


def references(what, old, new):
    cells = f"<tr><td>ACMF</td><td>{old}</td><td>{new}</td></tr>"
    return f"<table><tr><th>Product</th><th>{what} old</th><th>{what} new</th></tr>{cells}</table>"


def give_list(office, on, **cells):
    acme = {"name": "FUT ON ACME", "underlying_isin": OLD}
    office.list(in_list("ACMF", **acme | cells), in_list("A2CM", contract_size="1000", **acme), on=on)


@pytest.fixture
def announce(office, clock):
    """Puts a notice on the site, or rewrites it, and polls."""
    office.edition(row("ACMF", name="Acme AG"))
    give_list(office, jan(6))
    with running_site() as site:
        site.actions = []
        sources = SourceSettings(rules=False, product_list=False)
        settings = office.context.settings.model_copy(update={"eurex": site.settings(), "sources": sources})
        watching = replace(office.context, settings=settings, reader=read_here)

        def published(html, day=SOON):
            if not site.actions:
                site.announce("Acme AG: Stock Split", day)
            site.actions[0].html = html
            clock.advance(minutes=15)
            [event] = poll(watching).events
            return event

        yield published


def test_a_new_isin_is_pending_until_the_list_shows_it(office, announce):
    event = announce(references("Underlying ISIN", OLD, NEW))
    for day in (TODAY, SOON):
        assert office.pending(NEW, day) == [("underlying_isin", OLD, NEW, SOON, "notice")]
        assert office.record("ACMF", day).values["underlying_isin"] == OLD
    assert office.record("ACMF", TODAY).pending[0].evidence.event == event.id
    give_list(office, SOON, underlying_isin=NEW)
    assert office.pending("ACMF", SOON) == []


def test_a_new_id_finds_its_product(office, announce):
    headings = "<tr><th>Product code old</th><th>Product code new</th><th>Underlying ISIN</th></tr>"
    announce(f"<table>{headings}<tr><td>ACMF</td><td>ACNF</td><td>{OLD}</td></tr></table>")
    assert office.record("ACNF", TODAY).product_id == "ACMF"


def test_a_standard_size_is_for_the_products_that_have_the_old_one(office, announce):
    announce(NEW_SIZE, "to be announced")
    assert office.pending("ACMF", TODAY) == [("contract_size", "100", "10", None, "notice")]
    assert "company's name" in office.record("ACMF", TODAY).pending[0].certainty.doubt
    assert office.pending("A2CM", TODAY) == []


def test_an_amendment_that_says_the_same_takes_its_place(office, announce):
    announce(NEW_SIZE)
    office.amend(row("ACMF", name="Acme AG", contract_size="[-100-]{+10+}"), on=SOON)
    assert office.pending("ACMF", TODAY) == [("contract_size", "100", "10", SOON, "announced")]


def test_another_change_of_the_field_ends_it(office, announce):
    announce(NEW_SIZE)
    give_list(office, SOON, contract_size="20")
    announce(NEW_SIZE + references("Underlying ISIN", OLD, NEW))
    give_list(office, SOON, contract_size="20", underlying_isin="DE0008404005")
    assert office.pending("ACMF", SOON) == []


def test_an_adjusted_size_is_a_remark_and_as_right_as_the_standard_from_its_day(office, announce):
    announce(RESULT)
    before, after = office.record("ACMF", TODAY), office.record("ACMF", SOON)
    assert "adjusted to a size of 200." in before.remarks[-1]
    sizes = [record.terms["contract_size"] for record in (before, after)]
    assert [(size.value, size.also) for size in sizes] == [("100", ()), ("100", ("200",))]
    assert office.record("ACMF", SOON + timedelta(days=401)).terms["contract_size"].also == ()


@pytest.mark.parametrize(("standard", "also"), [("", ("100",)), (NEW_SIZE.replace("10 ", "200 "), ())])
def test_a_round_size_in_the_list_is_an_adjusted_one_if_a_notice_says_so(office, announce, standard, also):
    announce(RESULT + standard)
    give_list(office, SOON, contract_size="200")
    size = office.record("ACMF", SOON).terms["contract_size"]
    assert (size.value, size.also) == ("200", also)


def test_an_action_without_figures_is_a_remark_until_it_is_over_or_called_off(office, announce):
    def remarks(day):
        return [
            text for text in office.record("ACMF", day).remarks if text.startswith("Corporate action (split)")
        ]

    announce("<p>Details follow.</p>")
    assert [len(remarks(day)) for day in (TODAY, SOON, SOON + timedelta(days=1))] == [1, 1, 0]
    announce("<p>The split has been cancelled.</p>")
    assert remarks(TODAY) == []
