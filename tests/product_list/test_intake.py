"""Files that are damaged, cut or old."""

from datetime import date

import pytest

from notifier.demo.product_lists import fillers
from tests.support.desk import brief
from tests.support.lists import FILLERS, give, give_file, list_file, listed
from tests.support.pdfs import row, struck

MON, TUE, WED, THU = (date(2025, 1, day) for day in range(13, 17))
AFRG, BAYF, CONF = listed("AFRG"), listed("BAYF"), listed("CONF")
RAISED = listed("AFRG", min_block_tes="75")
RAISE = ("changed", "AFRG", ("min_block_tes", "50", "75"))
REVIEW = ("needed", None)
SITE = {"url": "http://eurex.invalid/productlist.csv"}


@pytest.mark.parametrize(
    "stray",
    [
        {"PRODUCT_NAME": '"Bayer AG'},
        {"PRODUCT_NAME": 'Bayer AG"'},
        {"PRODUCT_NAME": '"'},
        {"CURRENCY": 'EUR"'},
        {"CONTRACT_SIZE": '"100'},
        {"PRODUCT_ID": '"BAYF'},
        {"PRODUCT_NAME": '"Bayer AG', "CONTRACT_SIZE": '100"'},
    ],
    ids=str,
)
def test_stray_quotation_marks_spoil_only_their_own_rows(sqlite_context, stray):
    give(sqlite_context, BAYF, AFRG, CONF, on=MON)
    closing = CONF | {"PRODUCT_NAME": 'Continental"'}
    events = give(sqlite_context, BAYF | stray, RAISED, closing, on=TUE)
    assert (brief(events), sorted(events[0].data.product_ids)) == ([REVIEW, RAISE], ["BAYF", "CONF"])
    assert give(sqlite_context, BAYF, RAISED, CONF, on=WED) == []


@pytest.mark.parametrize(
    ("printed", "name"),
    [
        ('"Nord" Werk AG', '"Nord" Werk AG'),
        ('"Werk ""Nord"" AG"', 'Werk "Nord" AG'),
        ('"Werk; Nord"', "Werk; Nord"),
        ('"Werk\r\nNord"', "Werk Nord"),
    ],
)
def test_quotation_marks_in_pairs_are_read(sqlite_context, printed, name):
    give(sqlite_context, BAYF, AFRG, on=MON)
    events = give(sqlite_context, BAYF | {"PRODUCT_NAME": printed}, RAISED, on=TUE)
    assert sorted(brief(events)) == [RAISE, ("changed", "BAYF", ("name", "Company BAYF", name))]


def test_a_stray_quotation_mark_among_the_headings_does_no_harm(sqlite_context):
    give(sqlite_context, AFRG, on=MON)
    data = list_file([RAISED, *FILLERS]).replace(b";CURRENCY", b';"CURRENCY')
    assert brief(give_file(sqlite_context, data, TUE).events) == [RAISE]


@pytest.mark.parametrize(("due", "cut"), [(1, 5), (1, 9), (5, 10)])
def test_a_cut_file_is_refused_though_some_of_its_last_products_are_due_to_leave(desk, due, cut):
    rows = fillers(120)
    give_file(desk.context, list_file(rows), MON)
    desk.amend(*(struck(row(leaving["PRODUCT_ID"])) for leaving in rows[-due:]), on=TUE)
    assert give_file(desk.context, list_file(rows[:-cut]), TUE).outcome == "refused"
    assert give_file(desk.context, list_file(rows[:-due]), TUE).outcome == "compared"


@pytest.mark.parametrize(("bytes_lost", "ending"), [(4, b""), (60, b""), (60, b"\r\n")])
def test_a_file_that_is_cut_within_a_line_is_refused_however_little_it_lacks(
    sqlite_context, bytes_lost, ending
):
    give(sqlite_context, AFRG, on=MON)
    cut = list_file([RAISED, *FILLERS[:-1]])[:-bytes_lost] + ending
    assert give_file(sqlite_context, cut, TUE).outcome == "refused"


def test_an_old_file_waits_for_a_trading_day_after_an_odd_one_too(sqlite_context, clock):
    give(sqlite_context, AFRG, BAYF, **SITE)
    odd = give(sqlite_context, RAISED, listed("BAYF", tick_size="?"), **SITE)
    assert brief(odd) == [REVIEW, RAISE]
    assert give(sqlite_context, AFRG, BAYF, **SITE) == []
    clock.advance(days=1)
    assert brief(give(sqlite_context, AFRG, BAYF, **SITE)) == [
        ("changed", "AFRG", ("min_block_tes", "75", "50"))
    ]


def test_midnight_alone_does_not_make_an_old_file_count(sqlite_context, clock):
    give(sqlite_context, AFRG, BAYF, **SITE)
    give(sqlite_context, RAISED, BAYF, **SITE)
    clock.now = clock.now.replace(hour=22, minute=0)
    for hours in (0, 2):
        clock.advance(hours=hours)
        assert give(sqlite_context, AFRG, BAYF, **SITE) == []
    clock.advance(hours=10)
    assert len(give(sqlite_context, AFRG, BAYF, **SITE)) == 1
