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
        (f"Conditions for Trading at Eurex Deutschland\nEurex03e\n{LEGEND}{PROSE}", ("other", False)),
        (f"{LEGEND}Preisverzeichnis der Eurex Clearing AG\n{PROSE}", ("other", False)),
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
