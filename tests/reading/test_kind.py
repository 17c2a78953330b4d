import pytest

from notifier.reading.kind import classify

LEGEND = "AMENDMENTS ARE MARKED AS FOLLOWS:\nINSERTIONS ARE UNDERLINED\n"
HEADER = "Contract Specifications for Futures Contracts and\nOptions Contracts at Eurex Deutschland\n"
PROSE = "1.3.5 Price Gradations\nThe price of a futures contract has one decimal place.\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEADER + LEGEND + PROSE, ("amendment", True)),
        (HEADER + PROSE, ("consolidated", True)),
        (LEGEND + PROSE, ("amendment", False)),
        ("[…]\n" + PROSE, ("amendment", False)),
        (
            f"{LEGEND}3.1 Fees\nThe fee for a futures contract is EUR 0.30. Rebates lower the fee.",
            ("other", False),
        ),
        (f"Liquidity scheme\nIt covers the products in the\n{HEADER}", ("other", False)),
    ],
)
def test_a_document_without_known_tables(text, expected):
    assert classify(text, has_rows=False, has_marks=False) == expected


def test_rows_are_an_edition_unless_something_is_marked():
    kinds = [classify("", has_rows=True, has_marks=marks)[0] for marks in (False, True)]
    assert kinds == ["consolidated", "amendment"]


def test_a_redline_of_something_else_is_other():
    assert classify("6.3.2 Key Usage Periods\n20 years", has_rows=False, has_marks=True)[0] == "other"


SECTIONS = "3.1 Contract Specifications for Brent Futures\n3.1.1 Delivery\nA futures contract is delivered.\n"


@pytest.mark.parametrize(
    "text",
    [
        f"Northern Metals Exchange\nTechnical Specification\n{SECTIONS}",
        f"Euronext Derivatives\n{SECTIONS}Unlike at Eurex, it is settled in cash.",
        f"Client Specification\n{SECTIONS}" + "A session begins with a logon.\n" * 300,
        "T7 at Eurex\n2.1.1 Performance\nEach futures contract has a product ID.\n"
        + "".join(f"2.2.{number} Recovery\n" for number in range(1, 9)),
    ],
)
def test_another_manual_is_no_amendment_though_its_diagrams_look_like_marks(text):
    assert classify(text, has_rows=False, has_marks=True)[0] == "other"


def test_an_excerpt_may_cite_another_exchange():
    text = f"[…]\n{PROSE}Its price is taken from the London Stock Exchange"
    assert classify(text, has_rows=False, has_marks=False)[0] == "amendment"
