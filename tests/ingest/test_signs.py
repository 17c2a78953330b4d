import pytest

from notifier.specs.compare.sections import wording_key
from tests.support.desk import JAN_20, JAN_27
from tests.support.pdfs import amendment, consolidated

HEADING = "1.1.5 Price Gradations"
RATE = "The lowest rate that is applied to the FEU3 contract is {} percent on each of the trading days."


def edition(rate, **options):
    return consolidated(HEADING, RATE.format(rate), **options)


@pytest.mark.parametrize(("old", "new"), [("0.5", "-0.5"), ("-0.5", "0.5")])
def test_an_edition_that_changes_only_a_sign_is_told_and_remembered(desk, old, new):
    desk.ingest(edition(old))
    events = [*desk.ingest(edition(new, as_of=JAN_20)), *desk.ingest(edition("0.7", as_of=JAN_27))]
    figures = [(figure.old, figure.new) for event in events for figure in event.data.figures]
    assert figures == [(old, new), (new, "0.7")]


def test_an_edition_that_is_issued_again_with_a_sign_is_no_copy(desk):
    desk.ingest(edition("0.5"))
    assert [event.data.after for event in desk.ingest(edition("-0.5"))] == [RATE.format("-0.5")]


def test_a_correction_that_adds_a_sign_takes_the_unsigned_number_back(desk):
    def amend(rate, **origin):
        return desk.ingest(amendment(HEADING, RATE.format(f"[-0.5-]{{+{rate}+}}")), **origin)

    first, _ = amend("0.7")
    retraction, change, *_ = amend("-0.7", replaces=desk.last.sha256)
    assert (retraction.data.retracts, change.data.after) == (first.id, RATE.format("-0.7"))
    assert change.data.correction.startswith("not as reported before")


@pytest.mark.parametrize(
    "before", ["is {}5", "is {} 5", "({}5)", "{}5", "| {}5", "EUR{}5", "is {}EUR 5", "T{}1"]
)
def test_each_sign_makes_another_wording(before):
    assert len({wording_key(before.format(sign)) for sign in ("", "-", "+", "±")}) == 4


def test_a_sign_counts_at_the_end_of_a_range():
    assert wording_key("from -5 - 10") != wording_key("from -5 - -10")


@pytest.mark.parametrize(
    "spellings",
    [
        ("is -0.5", "is −0.5", "is –0.5", "is ‑0.5", "is - 0.5"),
        ("is ±5", "is +/-5", "is + / – 5", "is +-5"),
        ("10-20", "10 - 20", "10 –20", "10–20", "10- 20", "10−20", "10--20"),
        ("the size – 100", "the size - 100", "the size—100"),
        ("KOSPI-200", "KOSPI 200", "KOSPI- 200", "KOSPI–200"),
        ("10-year con- tract", "10 year contract", "10−year con\u00adtract"),
    ],
)
def test_dashes_that_are_set_otherwise_are_the_same_wording(spellings):
    assert len(set(map(wording_key, spellings))) == 1


@pytest.mark.parametrize(
    "text",
    ["09:00 CET{}17:30 CET", "5 percent{}10 percent", "1 May{}31 May", "KOSPI{}200", "DAX®{}50", "EUR{}50"],
)
def test_the_spacing_round_a_dash_is_never_a_change(text):
    dashes = ("-", " - ", " -", "- ", "-\n", " – ", "—", "−")
    assert len({wording_key(text.format(dash)) for dash in dashes}) == 1


@pytest.mark.parametrize(
    "text", ["EURIBOR {}0.25", "EURIBOR {}25 basis points", "ESTR {}10 %", "FESX {}5", "der Faktor {}10"]
)
def test_a_quantity_after_a_name_keeps_its_sign(text):
    assert len({wording_key(text.format(sign)) for sign in ("", "-", "+")}) == 3
