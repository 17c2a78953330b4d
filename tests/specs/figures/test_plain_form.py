"""Which forms are plain enough for a figure to be believed where nothing is known of its field."""

import pytest

from tests.support.figures import BLOCKS, SUBJECT, TICKS, edits, told

UP = "[-0.5-]{+1+}"
TICK_TABLE = "Product | Product ID | Minimum price change"
BLOCK_TABLE = "Product | Additional contract versions permitted (Y/N) | Minimum number of contracts traded"


def are_plain(title, *texts):
    """For each figure that is read with a field."""
    return [figure.is_plain for edit in edits(title, *texts) for figure in edit.edited if figure.field]


@pytest.mark.parametrize(
    "texts",
    [
        [TICKS, f"The minimum price change for FDAX shall be {UP} points."],
        [TICKS, f"The minimum price change is {UP} points for FDAX, FESX and SMI® Futures."],
        [TICKS, "Die kleinste Preisveränderung für den FDAX beträgt [-0,5-]{+1+} Punkte."],
        [TICKS, "The minimum price change is:", f"• {UP} points for FDAX; this represents a value of EUR 25"],
        [TICKS, TICK_TABLE, f"DAX® Futures | FDAX | {UP}"],
        [TICKS, TICK_TABLE, "Outright contracts |  | ", f"DAX® Futures | FDAX | {UP}"],
        [BLOCKS, "These products are admitted:", BLOCK_TABLE, "{+Futures on a New Index (FNEW) | Y | 20+}"],
        [
            SUBJECT,
            "Index | Product ID | Index provider | Contract value",
            "{+Belgium | FMBE | MSCI Inc. | 50+}",
        ],
    ],
    ids=["sentence", "bare list", "German", "item", "row", "outright band", "new row", "described product"],
)
def test_one_figure_under_a_known_subject_is_plain(texts):
    assert are_plain(*texts) == [True]


@pytest.mark.parametrize(
    "texts",
    [
        [TICKS, f"The minimum price change is {UP} points for FDAX and 2 points for FSMI."],
        [TICKS, f"The minimum price change for FDAX is {UP} points within 10 minutes."],
        [TICKS, f"The minimum price change for FDAX during the night is {UP} points."],
        [TICKS, f"The minimum price change for FDAX and other futures is {UP} points."],
        [TICKS, f"The minimum price change of options on Euro-Bobl Futures (FGBM) is {UP} points."],
        [TICKS, f"FDAX has a twin. The minimum price change is {UP} points."],
        [TICKS, "At night, the minimum price change is:", f"• {UP} points for FDAX"],
        [TICKS, f"{TICK_TABLE} at night", f"DAX® Futures | FDAX | {UP}"],
        [TICKS, TICK_TABLE, "At night |  | ", f"DAX® Futures | FDAX | {UP}"],
        [TICKS, TICK_TABLE, "DAX® Futures | FDAX | 2", "At night | see below | ", f"SMI® | FSMI | {UP}"],
        [TICKS, "Product | Session | Tick size", f"FDAX | at night | {UP}"],
        [TICKS, TICK_TABLE, f"All but the DAX® Futures | FDAX | {UP}"],
        [BLOCKS, "Except on the last day, these apply:", BLOCK_TABLE, "FDAX | Y | [-250-]{+100+}"],
    ],
    ids=[
        *("two figures", "a condition", "unknown words", "others too", "underlying", "earlier sentence"),
        *("opening", "heading", "band", "row above", "other cell", "first cell", "above the table"),
    ],
)
def test_a_word_that_the_reader_passes_over_makes_it_not_plain(texts):
    assert are_plain(*texts) == [False]


def test_a_word_in_the_name_before_an_id_is_no_product():
    row = "{+Futures on the MSCI EM EMEA Small Cap Index (FMTE) | Y | 1+}"
    assert told(BLOCKS, BLOCK_TABLE, row) == ["FMTE min_block_tes None>1"]


def test_the_column_that_enlight_shares_with_qtpip_is_that_of_enlight():
    heading = "Product | Minimum Block Trade Size (Eurex EnLight and QTPIP entered Transactions)"
    assert told(BLOCKS, heading, "FBON | [-250-]{+50+}") == ["FBON min_block_enlight 250>50"]
