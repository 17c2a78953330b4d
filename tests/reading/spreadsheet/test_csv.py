import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from notifier.errors import InputError
from notifier.reading.spreadsheet import read_specs, write_specs
from notifier.specs.values import plain_words

HEADER = "table,product_id,name,contract_size,tick_size,currency,weekly\n"
CLEAN = f"{HEADER}stock_options,NESN,Nestlé,1000,0.0005,CHF,yes\nstock_futures,AFRG,,100,0.5,,\n"


def specs(data):
    data = data.encode() if isinstance(data, str) else data
    return [(row.table, row.product_id, row.values) for row in read_specs(data, "a.csv").rows]


def test_an_empty_cell_is_unknown():
    row = read_specs(CLEAN.encode(), "a.csv").rows[1]
    assert (row.values, row.place.lines) == ({"contract_size": "100", "tick_size": "0.5"}, (3, 3))


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace("0.", "0,").replace("1000", "1.000"),
        CLEAN.replace("1000", '"1,000.00"').replace("0.0005", "5E-04").replace("0.5", ".50"),
        CLEAN.replace(",", " ,\xa0").replace("Nestlé", "Nestlé "),
        CLEAN.upper().replace("NESTLÉ", "Nestlé").replace("YES", "TRUE"),
        CLEAN.lower().replace("nestlé", "Nestlé").replace("product_id", "Product ID"),
        'Our "specs, May\n,,,\n' + CLEAN.replace("\n", "\n\n,,,,,,\n"),
        CLEAN + CLEAN,
    ],
)
def test_however_it_was_saved_it_reads_the_same(saved):
    assert specs(saved) == specs(CLEAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("1000", "lots"), "line 2, column contract_size: 'lots' is not a number"),
        (CLEAN.replace("1000", "2.500"), "line 2, column contract_size: '2.500' can be read in two ways"),
        (CLEAN.replace("0.5", "0,5,,x"), "line 3, column 8: 'x' stands under no heading"),
        (CLEAN.replace("0.5,,", "0.5,,yes"), "line 3, column weekly: 'yes' must be empty"),
        (CLEAN.replace("stock_futures", "stock_future"), "line 3, column table: .*nearest is stock_futures"),
        (CLEAN.replace("AFRG", ""), "line 3, column product_id: the empty cell must be filled"),
        (CLEAN.replace("tick_size", "tick_sice"), "'tick_sice' is no field; the nearest is tick_size"),
        (CLEAN.replace("weekly", "name"), "name appears twice"),
        (CLEAN + "stock_futures,AFRG,,10,,,\n", "lines 3 and 4: AFRG .* twice"),
        (CLEAN.replace("Nestlé", '"Nestlé'), "line 2: the file is truncated or not valid"),
        (CLEAN[:-9], "truncated"),
        (HEADER, "holds no specs"),
        ("a,b\n1,2\n", "no heading row"),
    ],
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=rf"a\.csv.*{message}"):
        specs(text)


def test_a_column_of_the_users_own_is_left_out_with_a_note():
    read = read_specs(b"table,product_id,Remarks\nstock_futures,AFRG,watch\n", "a.csv")
    assert (read.rows[0].values, read.skipped) == (
        {},
        ["Skipped the column 'Remarks': no table has such a field."],
    )


def test_the_product_list_gives_the_annexes_fields(shared):
    option, future = specs((shared / "eurex-site/productlist-sample.csv").read_bytes())
    assert option[:2] == ("stock_options", "2FE")
    assert future == (
        "stock_futures",
        "34DF",
        {
            "name": "DiaSorin",
            "group_id": "IT01",
            "cash_market": "XMIL",
            "contract_size": "1000",
            "tick_size": "0.0001",
            "currency": "EUR",
            "min_block_tes": "1",
            "min_block_enlight": "1",
        },
    )


def test_the_group_tells_the_table_and_other_products_are_noted():
    listed = (
        "PRODUCT_ID;PRODUCT_TYPE;PRODUCT_GROUP;GROUP_ID;MIN_PRICE_CHANGE;PREMIUM_THRESHOLD_I;"
        "MIN_PRICE_CHANGE_ABOVE_THRESHOLD\n"
        " A2LP ;FSTK;DIVIDEND FUTURES;DE21;.001;0;\n"
        "ALP;OSTK;OPTIONS;DE12;.01;.5;.05\nFDAX;FINX;INDEX FUTURES;;1;;\n"
    )
    read = read_specs(listed.encode(), "list.csv")
    assert [row.table for row in read.rows] == ["dividend_futures", "stock_options", "option_threshold"]
    assert read.rows[2].values == {
        "group_id": "DE12",
        "tick_below": "0.01",
        "premium_threshold": "0.5",
        "tick_above": "0.05",
    }
    assert read.skipped == ["Skipped 1 product of 'INDEX FUTURES': no table of the annexes lists them."]


@given(st.text("=+-@'\",;|aé1 \t\n", min_size=1).map(plain_words).filter(bool))
def test_an_export_holds_no_formula_and_reads_back_the_same(name):
    given_specs = [
        ("stock_options", "ROG1/2/4/5", {"name": name, "contract_size": "102.345", "weekly": "yes"}),
        ("trading_hours", "FSMX", {"pre_trading": "07:30-07:50"}),
        ("allocation_scheme", None, {"name": name, "path_priority": "n/a"}),
    ]
    text = write_specs(given_specs)
    assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(io.StringIO(text)) for cell in row)
    assert specs(text) == given_specs


@pytest.mark.parametrize(("term", "size"), [("24", "250"), ("24.0", "250"), ("12", None)])
def test_the_lists_size_for_long_terms_counts_above_two_years(term, size):
    headings = "PRODUCT_ID;PRODUCT_TYPE;GROUP_ID;TES_THRESHOLD;BLOCK_TRADE_MINIMUM_SIZE_ABOVE_TES_THRESHOLD"
    (option,) = read_specs(f"{headings}\nADS;OSTK;DE11;{term};250\n".encode(), "list.csv").rows
    assert option.values.get("min_block_tes_long") == size
