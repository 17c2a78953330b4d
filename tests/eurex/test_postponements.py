"""Words that postpone or withdraw an earlier circular, and words that only sound like it."""

import pytest

from tests.eurex.test_words import read

CHANGES = "The amendments announced in Eurex Circular 101/26"


def fates(*lines):
    return [
        (*map(str, one.circulars), "cancelled" if one.cancelled else one.day and f"{one.day:%d.%m.%y}")
        for one in read(*lines).postponements
    ]


@pytest.mark.parametrize(
    "lines",
    [
        (f"{CHANGES} are postponed to 1 February 2027.",),
        (f"{CHANGES} for 11 January 2027 will be postponed until Monday, 1 February 2027.",),
        (f"{CHANGES} of 14 December 2026 have been postponed from 11 January to 1 February 2027.",),
        (f"{CHANGES} will take effect on 1 February 2027 instead of 11 January 2027.",),
        (f"{CHANGES} will not take effect on 11 January 2027, but on 1 February 2027.",),
        (f"{CHANGES} will not take effect as planned.", "They will now take effect on 1 February 2027."),
        (f"{CHANGES} are delayed. The new effective date is February 1, 2027.",),
        (f"{CHANGES} are postponed by three weeks and will take effect on 1 February.",),
        ("The effective date given in circular no. 101/2026 is moved to 01.02.2027.",),
        (
            "Circular 101/26 announced new futures for 11 January 2027.",
            "New introduction date: 1 February 2027",
        ),
        (
            "Postponement of the introduction of four options (circular 101/26)",
            "Production start: 1 February 2027",
        ),
        (
            "In Eurex circular 101/26 and Eurex Clearing circular 088/26, new futures were announced.",
            "The Management Board has decided to postpone their introduction, originally planned for"
            " 11 January 2027, to 1 February 2027.",
        ),
    ],
)
def test_a_postponement_gives_the_circular_and_its_new_date(lines):
    assert fates(*lines) == [("101/26", "01.02.27")]


@pytest.mark.parametrize(
    "lines",
    [
        (f"{CHANGES} for 11 January 2027 are postponed until further notice.",),
        (
            f"{CHANGES} will not take effect on 11 January 2027.",
            "A new date will be announced in due course.",
        ),
        ("Eurex defers the cancellation of the admission of 3 futures, see circular 101/26.",),
        (f"{CHANGES} are postponed to 1 February 2027 for futures and to 8 February 2027 for options.",),
    ],
)
def test_a_postponement_can_lack_a_date(lines):
    assert fates(*lines) == [("101/26", None)]


@pytest.mark.parametrize(
    "sentence",
    [
        "Eurex Circular 101/26 is hereby withdrawn.",
        "Eurex withdraws circular 101/26 with effect from 5 January 2027.",
        f"{CHANGES} for 11 January 2027 have been cancelled.",
        f"{CHANGES} will not be implemented.",
        "The Management Board decided to revoke its decision published in circular 101/26.",
        "Therefore, the introduction of four Equity Options announced in circular 101/26 is cancelled.",
        "Cancellation of the planned introduction of two futures (Eurex circular 101/26)",
        "Contrary to circular 101/26, the futures will not be introduced.",
        "The delisting that was announced in circular 101/26 will not take place.",
        "Please disregard circular 101/26.",
        "The circular of 5 May cancels the planned introduction of circular 101/26.",
    ],
)
def test_a_withdrawal_is_recognised(sentence):
    assert fates(sentence) == [("101/26", "cancelled")]


@pytest.mark.parametrize(
    "sentence",
    [
        "Cancellation of admission to trading for eleven Single Stock Futures",
        "As announced in circular 101/26, the admission of three futures will be cancelled.",
        "The futures introduced with circular 012/20 are withdrawn from trading.",
        "The Management Board took the decision to revoke the admission of the options of circular 012/20.",
        "This circular announces that three futures are cancelled.",
        "The decision means that three futures are cancelled.",
        "Following the change of control, three futures are cancelled.",
        "All open orders will be cancelled, see circular 101/26.",
        "Changes to the admission of two futures that are cancelled",
        f"{CHANGES} will not be postponed.",
        f"{CHANGES} take effect as planned on 11 January 2027.",
        "The introduction was postponed in circular 101/26.",
        "The Management Board may postpone the final settlement day.",
        "Futures on the Deferred Funding Rate get deferred publication and delayed data.",
        "New expiries will not be introduced.",
        "The futures will expire on 19 March 2027 instead of 18 June 2027.",
    ],
)
def test_the_end_of_products_and_other_words_move_no_circular(sentence):
    assert fates(sentence) == []


def test_each_of_several_circulars_has_its_own_fate():
    assert fates(
        "Circulars 099/26 and 100/26 are postponed to 1 February 2027.", "Circular 101/26 is withdrawn."
    ) == [
        ("099/26", "100/26", "01.02.27"),
        ("101/26", "cancelled"),
    ]
