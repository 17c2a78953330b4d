"""Notices as they are typed. Companies and figures are invented."""

from datetime import date
from html import escape

import pytest

from notifier.demo import pages
from notifier.eurex.corporate_actions.page import read_notice
from notifier.eurex.corporate_actions.titles import read_title
from notifier.eurex.errors import LayoutError
from notifier.specs.corporate_actions.announcement import KnownProducts, concerned

OLD, NEW, OWN = "DE000OLD0001", "DE000NEW0002", "DE000OWN0003"


def read(*lines, html="", day="Apr 28, 2031", title="Acme AG: Rights Issue"):
    body = f"<p>{'<br>'.join(map(escape, lines))}</p>{html}"
    return read_notice(pages.circular(pages.Action(1, title, day, body)).encode(), "https://x.test/").notice


def sizes(notice):
    return [(one.product_id, one.version, one.old, one.new) for one in notice.result.adjustments]


def table(*rows):
    cells = ("".join(cell if "<" in cell else f"<td>{cell}</td>" for cell in row) for row in rows)
    return f"<table class='dataTable'>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"


@pytest.mark.parametrize(
    ("title", "company", "measures"),
    [
        ("Acme S.p.A. : Reverse Stock Split, ISIN-Change", "Acme S.p.A.", ["reverse split", "ISIN change"]),
        ("Acme-Lux Takeover (Updated 2 May 2031)", "Acme-Lux", ["takeover"]),
        ("A N.V : ISIN and Name Change - update on 2-May-2031", "A N.V", ["ISIN change", "name change"]),
        ("XEUR: Adjustment result: Tender Offer Acme", "Acme", ["takeover"]),
        ("Acme: Demerger and Change of Domicile", "Acme", ["spin-off", "change of domicile"]),
    ],
)
def test_titles(title, company, measures):
    assert read_title(title) == (company, measures)


@pytest.mark.parametrize(
    ("printed", "day"),
    [("26. Nov. 2031", date(2031, 11, 26)), ("to be announced", None), ("", date(2031, 5, 2))],
)
def test_the_pages_date_counts_and_another_in_the_text_is_quoted(printed, day):
    notice = read("The new line is used effective 2 May 2031.", day=printed)
    assert (notice.day, len(notice.remarks)) == (day, bool(printed))


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["Adjusted contract sizeA2CM: 1250"], [("A2CM", None, None, "1250")]),
        (["Adjusted contract size ACM (version 1): 130,5"], [("ACM", "1", None, "130.5")]),
        (["Contract size AC1,2", "10.000 - > 12,5"], [(i, None, "10", "12.5") for i in ("AC1", "AC2")]),
        (["ACM", "Adjusted contract size", "100 Version 0 -> 125 Version 1"], [("ACM", "0", "100", "125")]),
        (["ACMF: 1,000.0000 → 1.250,0000"], [("ACMF", None, "1000", "1250")]),
        (["Options ACM", "Version 2: 101.3000 -> Version 3: 127"], [("ACM", "2", "101.3", "127")]),
        (["Options ACM", "LEPO Version 0: 100 -> Version 1: 131.7"], [("ACM", "LEPO 0", "100", "131.7")]),
        (
            ["Contract size ACMF 100 -> 125", "Version 0: 10 -> Version 1: 12.5"],
            [("ACMF", None, "100", "125"), (None, "0", "10", "12.5")],
        ),
        (["Settlement prices", "ACMF: 50.0 -> 40.0", "ACMG 40.0"], []),
        (["Contract size ACM", "1000 0 -> 800 1  1250 1 -> 1000 2", "ACMF DEC31: 100 -> 125"], []),
        (["Closing price ACM: EUR 12,50"], []),
    ],
)
def test_sizes_are_told_from_strikes_and_prices(lines, expected):
    notice = read("R- Factor: 0,80000000", *lines)
    assert (notice.result.r_factor, sizes(notice)) == ("0.8", expected)
    assert notice.result.unread == notice.result.misfits == []


@pytest.mark.parametrize(
    "lines",
    [
        ["Adjusted contract size ACMF 100.0000 -> 152.0000"],
        ["Adjusted contract size ACMF 1,000 -> 1,250"],
        ["Adjusted contract size ACMF 100 -> 125 -> 130"],
        ["Adjusted contract size ACMF: 125", "Adjusted contract size ACMF: 126"],
        ["The contract size will be 100 shares and 25 rights."],
    ],
)
def test_a_size_that_is_in_doubt_stays_text(lines):
    result = read("R-factor 0.8", *lines).result
    assert (result.adjustments, result.misfits + result.unread) == ([], lines)


def test_of_two_factors_the_sizes_show_the_right_one():
    assert read("R-Factor: 0.5", "R-Factor: 0.8").result.r_factor is None
    result = read("R-Factor: 0.8", "ACMF: 100 -> 125", "R-Factor: 0.5").result
    assert (result.r_factor, result.unread) == ("0.8", ["R-Factor: 0.5"])


def test_untouched_products_and_the_standard_size():
    notice = read(
        "The standard contract size will change from 10 shares per contract to 100 shares per contract.",
        "No adjustment to 1ACM and TACM due to zero open interest.",
    )
    assert (notice.standard_size.old, notice.standard_size.new, sizes(notice)) == ("10", "100", [])
    assert notice.result.not_adjusted == notice.product_ids == ["1ACM", "TACM"]


@pytest.mark.parametrize(
    "headings",
    [
        [
            (
                "Product code old/new",
                "ISIN of Underlying Instrument new",
                "Basiswert-ISIN alt",
                "Product-ISIN old",
            )
        ],
        [
            ("<th rowspan=2>Produkt</th>", "<th colspan=2>Underlying ISIN</th>", "Product ISIN"),
            ("new", "old", "old"),
        ],
    ],
)
def test_the_headings_say_which_isin_is_new(headings):
    notice = read(html=table(*headings, ("ACMF", NEW, OLD, OWN)))
    [change] = notice.reference_changes
    assert (change.product_id, change.field, change.old, change.new) == ("ACMF", "underlying_isin", OLD, NEW)
    assert (notice.isins, notice.result.unread) == ([NEW, OLD, OWN], [])


def test_a_table_may_stand_outside_the_text():
    outside = table(("Product", "Underlying ISIN old", "Underlying ISIN new"), ("ACMF", OLD, NEW))
    assert len(read(html=f"</div><div>{outside}").reference_changes) == 1


def test_a_table_with_unknown_headings_stays_text():
    notice = read(html=table(("Code", "ISIN then", "ISIN now"), ("ACMF", OLD, NEW)))
    assert (notice.reference_changes, notice.result.unread) == ([], [f"ACMF | {OLD} | {NEW}"])


def test_only_what_is_stated_ends_a_takeover():
    said = "positions will be settled at the theoretical fair value."
    assert not read(f"If the offer succeeds, {said}").is_closed
    assert read(f"All {said}", title="Acme Takeover").measures == ["takeover", "fair-value settlement"]


def test_a_maintenance_page_is_no_notice():
    with pytest.raises(LayoutError):
        read("We will be back soon.", day="", title="Maintenance")


NAMES = {
    "FZU": ["OPT E ON FLUGHAFEN ZUERICH"],
    "F2ZU": ["FLUGHAFEN ZURICH-N.DIV.FUTURE"],
    "FZUP": ["Flughafen Zürich Vz"],
    "ZURN": ["Zurich Insurance Group AG"],
    "RWE": ["RWE AG"],
}


@pytest.mark.parametrize(
    ("line", "ids", "by_name"),
    [
        ("RWE AG makes an offer, and the contracts change at 17:30 CET.", ["F2ZU", "FZU"], True),
        ("Trading in FZU is suspended for two days from Monday.", ["FZU"], False),
        ("The option NEW3 is adjusted.", ["NEW3"], False),
        ("Product codes: NEW1, NEW2", ["NEW1", "NEW2"], False),
        (f"The share has the ISIN {OLD}.", ["FZUP"], False),
    ],
)
def test_products_are_found_by_id_or_isin_or_else_by_name(line, ids, by_name):
    notice = read(line, title="Flughafen Zürich AG : Takeover")
    found = concerned(notice, [line], KnownProducts(NAMES, lambda isin: ["FZUP"] * (isin == OLD)))
    assert (found.product_ids, found.by_name, list(found.candidates)) == (ids, by_name, ["FZUP"] * by_name)


RIVALS = {
    "ACM": ["OPT ON ACME AG"],
    "ACMF": ["FUT ON ACM. INH."],
    "ACMP": ["ACME VZ"],
    "ACE": ["Acme Energy AG"],
    "BID": ["Bidder SE"],
}
SHARES = {"ACM": OLD, "ACMF": OLD, "BID": NEW}


@pytest.mark.parametrize(
    ("title", "line", "ids", "candidates"),
    [
        ("Acme AG: Split", "See below.", ["ACM"], ["ACMP", "ACMF"]),
        ("Acme Energy AG: Split", "See below.", ["ACE"], []),
        ("Acme Energy AG: Takeover", f"The bidder has the ISIN {NEW}.", ["ACE"], ["BID"]),
        ("Acme AG: Merger", f"The share {OLD} is exchanged for {NEW}.", ["ACM", "ACMF"], ["BID"]),
        ("Acme AG: Merger", f"Products: ACM, BID, of which the latter is on {NEW}", ["ACM", "BID"], []),
        ("Acme Energy AG: Split", "BID is adjusted.", ["BID"], ["ACE"]),
    ],
)
def test_a_company_is_told_from_its_namesake_and_from_its_bidder(title, line, ids, candidates):
    known = KnownProducts(
        RIVALS, lambda isin: [one for one, share in SHARES.items() if share == isin], SHARES
    )
    found = concerned(read(line, title=title), [line], known)
    assert (found.product_ids, list(found.candidates)) == (ids, candidates)


@pytest.mark.parametrize(
    "lines",
    [
        ["Position limit ACM: 8000 -> 10000"],
        ["Minimum block trade size ACM: 80 -> 100"],
        ["Position limits:", "ACM: 8000 -> 10000"],
    ],
)
def test_another_quantity_that_follows_the_factor_is_no_size(lines):
    notice = read("R-Factor: 0.8", *lines, "Adjusted contract size ACMF 100 -> 125")
    assert (sizes(notice), notice.result.unread) == ([("ACMF", None, "100", "125")], lines[-1:])


def test_sizes_in_a_table_are_read_by_its_headings_and_checked():
    headings = ("Product", "Contract size new", "Version", "Contract size old")
    notice = read(
        "R-Factor: 0.8", html=table(headings, ("ACM", "125", "0", "100"), ("ACMF", "152", "", "100"))
    )
    assert (sizes(notice), len(notice.result.misfits)) == ([("ACM", "0", "100", "125")], 1)


@pytest.mark.parametrize(
    ("lines", "is_off"),
    [
        (["The rights issue has been cancelled."], True),
        (["The offer by Bidder Holding SE was not successful."], True),
        (["After the split the old shares will be cancelled."], False),
        (["If the offer is withdrawn, nothing changes."], False),
        (["The first offer failed.", "R-Factor: 0.8", "ACMF: 100 -> 125"], False),
    ],
)
def test_only_the_measure_itself_is_called_off(lines, is_off):
    assert read(*lines).is_called_off == is_off
