import pytest

from notifier.demo.pages import File
from tests.sources.amendments.samples import day
from tests.support.pdfs import amendment, consolidated

TICKS = "1.3.5 Price Gradations"
TICK = "The price is quoted in points. The minimum price change of FESX is {} index points."


def publish(site, on, tick, page=16):
    contents = f"Price gradations of the contracts {'.' * 40} {page}"
    blocks = ("Preamble of the rules", "1.1 Money Market Futures", contents, TICKS, TICK.format(tick))
    name = f"{on:%Y_%m_%d}_eurex_d_kontraktspezifikationen_en.pdf"
    site.editions[1:] = [File(999, name, consolidated(*blocks, as_of=on), "Contract Specifications", on)]


@pytest.fixture
def with_text(started, site):
    """The main text is first seen after the Annexes, as after an upgrade."""
    publish(site, day(-20), "0.5")
    assert started.later() == []
    return started


def later(watcher):
    watcher.base.clock.advance(hours=4)
    return [event for event in watcher.poll().events if event.type != "amendment.published"]


def test_a_new_main_text_shows_a_tick_that_no_amendment_announced(with_text, site):
    publish(site, day(0), "1", page=17)
    change, event = later(with_text)
    assert (change.data.table, change.data.basis) == ("contract_terms", "stored")
    assert (event.data.basis, event.data.severity, event.data.product_ids) == ("stored", "high", ["FESX"])
    assert [(one.field, one.old, one.new) for one in event.data.figures] == [("tick_size", "0.5", "1")]


def test_a_shortened_amendment_is_not_told_again_by_the_next_main_text(with_text, site):
    edit = "[…] The minimum price change of FESX is [-0.5-]{+1+} index points."
    site.publish(day(-1), amendment(TICKS, edit, as_of=day(-1)))
    assert with_text.changes() == ["FESX", "clause.changed"]
    publish(site, day(0), "1")
    assert later(with_text) == []


def test_a_main_text_that_is_behind_does_not_undo_an_amendment(with_text, site):
    site.publish(day(-1), amendment(TICKS, TICK.format("[-0.5-]{+1+}"), as_of=day(-1)))
    assert with_text.changes() == ["FESX", "clause.changed"]
    publish(site, day(0), "0.5")
    assert later(with_text) == []
    publish(site, day(7), "0.5")
    [event] = later(with_text)
    assert (event.type, event.data.text) == ("review.needed", TICK.format("0.5"))
