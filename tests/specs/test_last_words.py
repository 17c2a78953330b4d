"""Whether an event is news to a reader, by what they were last told."""

from datetime import date, timedelta

import pytest

from notifier.specs.last_words import LastWords
from tests.support.events import changed, notice, product_event

TODAY = date(2026, 12, 21)
SOON, LATER, PAST = (TODAY + timedelta(days=days) for days in (5, 30, -5))


def book(field="min_block_tes", old="50", new="75", product_id="AFRG", **data):
    return changed(product_id, field, old, new, **{"effective_date": TODAY} | data)


def in_list(*fields, old="50", new="75", product_id="AFRG", **data):
    changes = {field: {"old": old, "new": new} for field in fields or ["min_block_tes"]}
    return book(product_id=product_id, table="product_list", basis="list", **{"changes": changes} | data)


def reference(field, old, new, **data):
    change = {"product_id": "AFRG", "field": field, "old": old, "new": new}
    return notice(reference_changes=[change], **{"effective_date": TODAY} | data)


def removed(table):
    return product_event("product.removed", table=table, effective_date=TODAY)


SIZE = {"old": "100", "new": "105"}
NEW_ID = {"product_id": {"old": "AFRG", "new": "AFRH"}}
RENAMED = reference("name", "Daimler AG", "Mercedes-Benz Group AG")
REPEATS = {
    "the list, then the annex": ([in_list()], book()),
    "another name of the field": ([in_list("min_block_tes", "min_block")], book("min_block")),
    "two thresholds": ([in_list("tick_above")], book("tick_between", table="option_two_thresholds")),
    "the top tick": (
        [in_list("tick_above_2", "tick_above")],
        book("tick_above", table="option_two_thresholds"),
    ),
    "a value per point": ([in_list("contract_value", "contract_size")], book("contract_size")),
    "an adjusted size": ([notice(effective_date=TODAY)], in_list("contract_size", "contract_value", **SIZE)),
    "a standard size": (
        [notice(standard_size=SIZE, effective_date=SOON)],
        book("contract_size", **SIZE, effective_date=SOON),
    ),
    "a list that is early": ([in_list()], book(effective_date=LATER)),
    "an annex that catches up with a notice and the list": (
        [notice(standard_size=SIZE, effective_date=PAST)],
        book("contract_size", **SIZE, effective_date=LATER, told_by=["evt_spared"]),
    ),
    "a list that is late": ([book(effective_date=PAST)], in_list()),
    "an ISIN": ([reference("underlying_isin", "50", "75")], in_list("underlying_isin", "share_isin")),
    "a new ID and size": (
        [reference("product_id", "AFRG", "AFRH")],
        in_list(product_id="AFRH", changes=NEW_ID | {"contract_size": SIZE}),
    ),
    "the list's name": ([RENAMED], in_list("name", old="FUT ON DAIMLER", new="FUT ON MERCEDES-BENZ GROUP")),
    "a delisting": ([removed("product_list")], removed("stock_futures")),
}
NEWS = {
    "a day after the notice's": (
        [notice(standard_size=SIZE, effective_date=TODAY)],
        book("contract_size", **SIZE, effective_date=TODAY + timedelta(days=1)),
    ),
    "an unknown day": ([in_list()], book(undated=True)),
    "the standard size after an adjusted one": (
        [notice(effective_date=TODAY)],
        book("contract_size", **SIZE),
    ),
    "another value": ([in_list(new="80")], book()),
    "another product": ([in_list(product_id="BAS")], book()),
    "a further field": ([in_list()], book(changes={"min_block_tes": {"old": "50", "new": "75"}} | NEW_ID)),
    "the same account": ([book()], book()),
    "a correction": ([in_list()], book(correction="not minimum block trade size 50 → 57")),
    "an answer": ([in_list()], book(resolves="evt_1")),
    "after a coming change": ([book(new="100", effective_date=SOON), in_list()], book(effective_date=LATER)),
    "sooner than told": ([notice(effective_date=SOON)], in_list("contract_size", **SIZE)),
    "a day at last": ([notice(undated=True, effective_date=PAST)], in_list("contract_size", **SIZE)),
    "called off": ([notice(called_off=True, effective_date=PAST)], in_list("contract_size", **SIZE)),
    "another legal form": ([RENAMED], book("name", "Mercedes-Benz Group AG", "Mercedes-Benz Group SE")),
    "another threshold": ([in_list("tick_above")], book("tick_above", table="option_two_thresholds")),
    "a row of thresholds": ([removed("option_threshold")], removed("product_list")),
}


def after(heard):
    words = LastWords(TODAY)
    for event in heard:
        words.hear(event)
    return words


@pytest.mark.parametrize(("heard", "event"), REPEATS.values(), ids=REPEATS)
def test_what_repeats_the_last_word(heard, event):
    assert after(heard).is_repeat(event)


@pytest.mark.parametrize(("heard", "event"), NEWS.values(), ids=NEWS)
def test_what_is_news(heard, event):
    assert not after(heard).is_repeat(event)


def test_a_word_that_the_reader_may_have_seen_spares_nothing_and_outdates_the_one_before():
    words = after([in_list()])
    words.hear(in_list(old="75", new="100"), is_sure=False)
    assert not words.is_repeat(book())
    assert not words.is_repeat(book(new="100"))


def test_a_groups_row_repeats_its_members_while_those_are_the_last_words():
    member = in_list("continuous_trading")
    group = book("continuous_trading", product_id="FR01", table="trading_hours", told_by=[member.id])
    assert not after([]).is_repeat(group)
    assert after([member]).is_repeat(group)
    assert not after([member, in_list("continuous_trading", new="80")]).is_repeat(group)
    assert not after([member, book("continuous_trading", new="80", product_id="FR01")]).is_repeat(group)


def caveat(heard, event):
    words = LastWords(TODAY)
    for earlier in (*heard, event):
        words.hear(earlier)
    return words.changed_since(event)


def test_an_outdated_value_per_point_is_held_against_the_contract_size():
    row = {"product_type": "INDEX FUTURES", "contract_size": "1", "contract_value": "10"}
    late = in_list("contract_value", old="5", new="10", effective_date=PAST, values=row)
    assert "is 5 since" in caveat([book("contract_size", "10", "5")], late)


def test_an_outdated_value_is_held_against_what_was_said_under_the_former_id():
    heard = [book(), in_list(product_id="AFRH", changes=NEW_ID, effective_date=PAST)]
    late = in_list(product_id="AFRH", old="75", new="50", effective_date=PAST)
    assert "is 75 since" in caveat(heard, late)
    swapped = in_list(changes={"product_id": {"old": "AFRH", "new": "AFRG"}}, effective_date=PAST)
    assert caveat([book("currency", "EUR", "CHF", "AFRH"), *heard], late) is None
    assert caveat([*heard, swapped], late) is None


def test_a_new_id_is_news_again_once_the_list_has_gone_back_to_the_old_one():
    words = LastWords(TODAY)
    words.hear(reference("product_id", "AFRG", "AFRH", effective_date=PAST))
    words.hear(in_list(changes={"product_id": {"old": "AFRH", "new": "AFRG"}}))
    assert not words.is_repeat(in_list(product_id="AFRH", changes=NEW_ID))
