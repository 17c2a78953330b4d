"""What a circular's text announces. The sentences follow the patterns of circulars from 2019 to 2025."""

from datetime import date

import pytest

from notifier.demo import pages
from notifier.eurex.circular import read_circular

BOOK = "Contract Specifications for Futures Contracts and Options Contracts at Eurex Deutschland"
OPTIONS, FUTURES, DIVIDENDS, RETURNS = (
    "stock_options",
    "stock_futures",
    "dividend_futures",
    "total_return_futures",
)


def read(*lines):
    html = "".join(f"<p>{line}</p>" for line in lines)
    page = pages.circular(pages.DemoCircular(1, "001/27", "Equity Derivatives", date(2027, 1, 4), html))
    return read_circular(page.encode(), "http://eurex.invalid/")


def counts(*lines):
    return {one.table: one.count * (1 if one.action == "added" else -1) for one in read(*lines).announcements}


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (
            f"Introduction of 17 Equity Options pursuant to Annex B to the {BOOK} (Attachment 2),",
            {OPTIONS: 17},
        ),
        ("• Introduction of <b>one</b> Single Stock&nbsp;Future pursuant to Annex A", {FUTURES: 1}),
        ("Introduction of a Single Stock Dividend Future on Douglas AG", {DIVIDENDS: 1}),
        ("Introduction of twenty-three new Equity Options", {OPTIONS: 23}),
        ("Introduction of one hundred and twenty Equity Options.", {OPTIONS: 120}),
        (
            "Introduction of six American style equity options and two European-style equity options",
            {OPTIONS: 8},
        ),
        (
            "Introduction of four Single Stock Futures pursuant to Annex A, five Equity Options"
            " and one Single Stock Dividend Future pursuant to Annex D of Attachment 2",
            {FUTURES: 4, OPTIONS: 5, DIVIDENDS: 1},
        ),
        (
            "Cancellation of admission to trading for eleven Single Stock Futures, two Single Stock Dividend"
            " Futures, three equity options and one Total Return Future pursuant to Annexes A, B, D and G"
            f" of the {BOOK}",
            {FUTURES: -11, DIVIDENDS: -2, OPTIONS: -3, RETURNS: -1},
        ),
        (
            "Cancellation of admission to trading for 20 Equity Index derivatives, 7 Single Stock Options and"
            " 1 Future on an ETP",
            {OPTIONS: -7},
        ),
        (
            "Introduction of two Equity Options and cancellation of the admission to trading of three Single"
            " Stock Futures",
            {OPTIONS: 2, FUTURES: -3},
        ),
        (
            "B. Withdrawal of admission of 18 Single Stock Futures pursuant to Annex A, D and G, and"
            " withdrawal of admission of two equity options pursuant to Annex B",
            {OPTIONS: -2},
        ),
        ("The Management Board decided to introduce 5 Equity Total Return Futures.", {RETURNS: 5}),
        ("On 11 January 2027, 21 Equity Options (Annex B) will be introduced.", {OPTIONS: 21}),
        ("The admission to trading of twelve Single Stock Futures will be cancelled.", {FUTURES: -12}),
        (
            "Two Equity Options are introduced and one Single Stock Future is cancelled.",
            {OPTIONS: 2, FUTURES: -1},
        ),
        ("Introduction of four Single Stock Dividends Futures", {DIVIDENDS: 4}),
        ("Introduction of 6 Dividends Futures pursuant to Annex D", {DIVIDENDS: 6}),
        ("Introduction of 3 Equity Options and longer terms for 4 Single Stock Futures", {OPTIONS: 3}),
        ("Introduction of 9 Equity Options (2 Equity Options on Swiss shares)", {OPTIONS: 9}),
    ],
)
def test_clear_counts_are_read(sentence, expected):
    assert counts(sentence) == expected


@pytest.mark.parametrize(
    "sentence",
    [
        "Amendment of the expiry cycle for 12 Equity Options",
        "Introduction of weekly expiries for 12 Equity Options and 3 Single Stock Futures",
        "Introduction of two new expiries for Equity Options and 3 Single Stock Futures",
        "Introduction of three Equity Index Options and two ETF Options",
        "Introduction of two Total Return Futures on an index",
        "Introduction of two Dividend Futures on an index",
        "Introduction of an Equity Options Liquidity Provider scheme",
        "Introduction of 5 Equity Options and 5 Weekly Equity Options",
        "Introduction of 10 Single Stock Futures pursuant to Annex A and D",
        "Postponement of the introduction of 4 Equity Options",
        "In circular 023/26, Eurex described the introduction of 4 Equity Options.",
        "Four Equity Options will not be introduced.",
        "Four Equity Options will be added to a scheme that was introduced in May.",
        "Two Equity Options on delisted shares get a new name.",
        "Cancellation of 3 Equity Options series without open interest",
        "Introduction of 4 Equity Options on each of these shares",
    ],
)
def test_unclear_counts_are_not_read(sentence):
    assert counts(sentence) == {}


def test_two_counts_for_one_table_give_none():
    assert (
        counts("Introduction of 2 Equity Options on Swiss shares", "Introduction of 2 Equity Options") == {}
    )


def test_only_the_introduction_is_counted():
    first = "<b>1. Introduction</b><br/>Introduction of 9 Equity Options<br/><b>2.  Details</b>"
    assert counts(first, "Introduction of 4 Equity Options on Swiss shares") == {OPTIONS: 9}


AMENDED = f"To this end, the {BOOK} will be amended with effect from <b>Monday, 11 January 2027</b>."
START = "Simulation start: 5 January 2027<br/>Production start: 18th January 2027"
DECIDED = "The Management Board of Eurex Deutschland took these decisions with effect from January 25, 2027:"
OTHER_BOARD = "The Executive Board of Eurex Frankfurt AG took a decision with effect from 1 February 2027:"


@pytest.mark.parametrize(
    ("lines", "day"),
    [
        ((DECIDED, OTHER_BOARD, START, AMENDED), 11),
        ((DECIDED, OTHER_BOARD, START), 18),
        ((DECIDED, OTHER_BOARD, "The Contract Specifications will be amended as attached."), 25),
        (
            ("Effective 12.01.2027, the Contract Specifications are amended. A test is on 9 January 2027.",),
            12,
        ),
        (("<table><tr><td>Production start:</td><td>19 Jan 2027</td></tr></table>",), 19),
        (("The Contract Specifications will be published as of 8 January 2027.", START), 18),
        (
            ("On 4 January 2027 it was decided to amend the Contract Specifications as of 13 January 2027.",),
            13,
        ),
        (("The Management Board decided on 4 January 2027 to halt trading with immediate effect.",), None),
        ((OTHER_BOARD,), None),
        (("The amendments to the Contract Specifications come into effect on 14 January 2027.",), 14),
        (
            (
                "Please see the Contract Specifications.",
                "The amendments will come into effect on 14 January 2027.",
            ),
            14,
        ),
        (("Please see the Price List.", "The amendments will come into effect on 14 January 2027."), None),
        (("The updated Contract Specifications will be published as of 8 January 2027.", START), 18),
        (("New introduction date: 20 January 2027",), 20),
        (("Production start: 31 February 2027",), None),
    ],
)
def test_the_date_comes_from_the_most_trusted_sentence_that_is_clear(lines, day):
    assert read(*lines).announced_date == (day and date(2027, 1, day))


@pytest.mark.parametrize(
    ("sentence", "amends"),
    [
        (AMENDED, True),
        (f"The {BOOK} (Contract Specifications) will also be amended.", True),
        (f"Updated sections of the Annexes to the {BOOK}", True),
        ("Further changes to the Contract Specifications pursuant to No. 2 of the attachment", True),
        ("Introduction of 2 Equity Options", True),
        (f"The full version of the updated {BOOK} will be published as of start of trading.", True),
        (
            "It has all on the new futures and the updated sections of the relevant Rules and Regulations.",
            True,
        ),
        (
            "It has all on futures and the updated sections of the Rules and Regulations of Eurex Clearing.",
            False,
        ),
        (
            "It has the futures' Price List and the updated sections of the relevant Rules and Regulations.",
            False,
        ),
        ("The Contract Specifications will not be amended.", False),
        ("There are no changes to the Contract Specifications.", False),
        ("The amendments to the Contract Specifications will follow in a separate circular.", False),
        ("Under the Contract Specifications, the Price List will be amended.", False),
        ("Contract specifications are in line with the existing contracts.", False),
    ],
)
def test_whether_it_says_that_it_amends(sentence, amends):
    assert read(sentence).says_it_amends is amends
