import pytest

from notifier.reading.layout.glued import read_unmarked_cell
from notifier.specs.tables import TABLES


def read(field, text):
    table = next(table for table in (TABLES["stock_options"], *TABLES.values()) if table.column_of(field))
    return read_unmarked_cell(table, table.column_of(field), text)


@pytest.mark.parametrize(
    ("field", "text", "halves"),
    [
        ("min_block_tes", "3540", ("35", "40")),
        ("min_block_tes", "2250150", ("2250", "150")),
        ("min_block_tes", "1.0002.500", ("1000", "2500")),
        ("contract_size", "500100", ("500", "100")),
        ("tick_size", "0,010,0005", ("0.01", "0.0005")),
        ("premium_threshold", "0,55", ("0.5", "5")),
        ("max_term_months", "1224", ("12", "24")),
        ("currency", "SEKNOK", ("SEK", "NOK")),
        ("cash_market", "XHELSTO", ("XHEL", "XSTO")),
        ("group_id", "FI112", ("FI11", "FI12")),
        ("post_trading_until", "22:3010", ("22:30", "22:10")),
        ("continuous_trading", "08:00-19:0022:00", ("08:00-19:00", "08:00-22:00")),
        ("allocation_scheme", "Pro RataTime", ("Pro Rata", "Time")),
        ("name", "Altwerk AGNeuwerk SE", ("Altwerk AG", "Neuwerk SE")),
    ],
)
def test_a_glued_cell_gives_its_halves_in_printed_order(field, text, halves):
    cell = read(field, text)
    assert (cell.values, cell.fused, cell.unclear) == ({}, {field: halves}, [])


@pytest.mark.parametrize("size", ["1", "2", "15", "55", "125", "275", "375", "1750", "6500", "15000"])
def test_an_odd_but_real_size_is_one_value(size):
    cell = read("min_block_tes", size)
    assert (cell.values, cell.unclear) == ({"min_block_tes": size}, [])


@pytest.mark.parametrize("name", ["Banco SANTANDER SA", "Grupo Uno S.A.B. de C.V.", "Bio Incyte Corp."])
def test_a_word_that_starts_like_a_legal_form_is_no_seam(name):
    assert read("name", name).values == {"name": name}


@pytest.mark.parametrize(
    ("field", "text", "among"),
    [
        ("min_block_tes", "550", {"550", "5", "50"}),
        ("min_block_tes", "7125", {"7", "75", "125"}),
        ("contract_size", "102", {"102"}),
        ("tick_size", "0,015", {"0.01", "0.05"}),
        ("post_trading_until", "13:305", {"13:30", "13:35", "13:05"}),
    ],
)
def test_a_cell_with_several_readings_is_flagged_with_them(field, text, among):
    cell = read(field, text)
    assert cell.unclear == [field]
    assert among <= set(cell.candidates[field])


def test_only_the_edited_part_of_a_bracketed_size_is_glued():
    cell = read("min_block_tes", "400 (250)500 (250)")
    assert (cell.fused, cell.values) == ({"min_block_tes": ("400", "500")}, {"min_block_tes_long": "250"})


def test_a_bracket_that_may_be_struck_is_flagged():
    assert read("min_block_tes", "400 (250)500").unclear == ["min_block_tes_long"]
