import pytest

from notifier.specs.figures.names import ContractScope
from tests.support.figures import BLOCKS, PRODUCTS, TICKS, edits, told


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("for EURO STOXX 50 Index Futures", "FESX"),
        ("for EURO STOXX 50 Index Dividend Futures", ""),
        ("for Index Dividend Futures on the EURO STOXX 50", ""),
        ("for EURO STOXX 50® ex Financials Index Futures", ""),
        ("for Micro-EURO STOXX 50® Index Futures", "FSXE"),
        ("for EURO STOXX 50® Index Futures and EURO STOXX 50® Index Options", "FESX OESX"),
        ("for EURO STOXX 50® Index Total Return Futures", "TESX"),
        ("for Mid-Term Euro-OAT Futures and Euro-BONO Futures", "FBON"),
        ("for Micro-DAX® Futures, Micro DAX Futures and Micro-Futures on the DAX®", ""),
        ("for Mini-Futures on the MDAX® and Mini-DAX® Futures", "FSMX FDXM"),
        ("for DivDAX® Futures and DAX® 50 ESG Index Futures", ""),
        ("for Futures on the DAX® 50 ESG Index", ""),
        ("for Options on Euro-Bund Futures", ""),
        ("for Futures on the DAX 40", ""),
        ("for Euro-Bund Futures Options", ""),
        ("for Euro-Bund, Euro-Bobl and Euro-Buxl Futures", "FGBL FGBM"),
        ("for Futures Contracts on the DAX® and the SMI®", "FDAX FSMI"),
        ("for DAX® Futures (Product ID: FDXS)", "FDXS"),
        ("for DAX® Futures (FDAX®)", "FDAX"),
        ("for DAX® Options and VSTOXX® Futures", "ODAX FVS"),
        ("for FUT ON VSTOXX", "FVS"),
        ("for EUR/USD Futures but not USD/EUR Futures", "FCEU"),
        ("The DAX® is calculated by Deutsche Börse AG.", ""),
        ("Dividend Futures on shares of Allianz SE", "A2LV"),
        ("Futures on shares of Nestle S.A.", "NESF"),
        ("for MSCI ACWI Index Futures in EUR, at 12:00 CEST", ""),
        ("for FESX/FDAX", "FESX FDAX"),
    ],
)
def test_a_product_is_found_by_its_whole_name_only(text, ids):
    found = [product_id for one in PRODUCTS.find(text) for product_id in one.product_ids]
    assert found == ids.split()


def test_among_the_options_a_future_is_the_underlying():
    assert (
        PRODUCTS.find(
            "for options on Euro-Bund Futures and on the Euro-Bobl Futures", ContractScope("option")
        )
        == []
    )


UP = "[-0.5-]{+1+}"
OPENING = "The minimum price change is:"


@pytest.mark.parametrize(
    ("title", "texts", "ids"),
    [
        (TICKS, [OPENING, f"• {UP} points for the DAX®, the SMI® and Mini-DAX®"], "FDAX FSMI FDXM"),
        (TICKS, [OPENING, f"• DAX®: {UP} points"], "FDAX"),
        (TICKS, ["Index | Tick", f"DAX® | {UP}"], "FDAX"),
        ("2.4.10 Price Gradations", [OPENING, f"• {UP} points for the EURO STOXX 50® Index"], "OESX"),
        (TICKS, [OPENING, f"• {UP} points for the DAX® 50 ESG"], ""),
        (TICKS, ["The minimum price change of micro futures is:", f"• {UP} points for the DAX®"], ""),
        (TICKS, ["Index | Tick of mini futures", f"DAX® | {UP}"], ""),
        (TICKS, ["Index | Type | Tick", f"DAX® | Micro | {UP}"], ""),
        (TICKS, [OPENING, f"• {UP} points for the EURO STOXX 50® (USD)"], ""),
        (TICKS, ["Underlying | Tick", f"SMI® | {UP}"], "FSMI"),
        ("1.8.5 Price Gradations", [OPENING, f"• {UP} points for the EURO STOXX 50®"], ""),
    ],
)
def test_a_bare_index_name_is_the_ordinary_contract_of_its_section(title, texts, ids):
    assert told(title, *texts) == [f"{ids} tick_size 0.5>1".strip()]


def test_the_index_itself_is_no_product():
    [edit] = edits(TICKS, "The DAX® is calculated by [-Deutsche Börse-]{+STOXX+}.")
    assert edit.product_ids == []


@pytest.mark.parametrize(
    ("rows", "ids"),
    [
        (["Product | Block size", "Futures | ", "DAX® | 5", "Options | ", "DAX® | [-9-]{+7+}"], "ODAX"),
        (["Index | Block size futures | Block size options", "DAX® | 5 | [-9-]{+7+}"], "ODAX"),
        (["Product ID | Block size futures | Block size options", "FDAX, ODAX | [-9-]{+7+} | 5"], "FDAX"),
        (["Product | Block size", "Dispersion Futures | ", "DAX® | [-9-]{+7+}"], ""),
        (["Product | Block size", "Options on Futures | ", "Euro-Bund Futures | [-9-]{+7+}"], ""),
        (["Index | Block size", "DAX® | [-9-]{+7+}"], ""),
    ],
)
def test_headings_tell_futures_from_options(rows, ids):
    assert told(BLOCKS, *rows) == [f"{ids} min_block_tes 9>7".strip()]
