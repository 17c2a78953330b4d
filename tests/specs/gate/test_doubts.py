"""One example for each reason to doubt a row, and for each look-alike that must pass."""

from copy import deepcopy

import pytest

from notifier.specs.document import Clause, Document, Place, Row
from notifier.specs.gate import screen
from notifier.specs.gate.case import Known

TABLE = "stock_futures"
SCOR = {
    "name": "SCOR Global Reinsurance SE",
    "group_id": "FR01",
    "cash_market": "XPAR",
    "contract_size": "100",
    "tick_size": "0.0001",
    "currency": "EUR",
    "min_block_tes": "50",
    "min_block_enlight": "25",
}
SHELL = SCOR | {"name": "Shell Transport PLC", "group_id": "GB01", "cash_market": "XLON", "currency": "GBX"}
KNOWN = Known({TABLE: {"SCOI": SCOR, "SHEF": SHELL}}, frozenset([TABLE]))


def row(product_id="SCOI", mark=None, text="", before=None, unclear=(), table=TABLE, **values):
    values = {field: value for field, value in (SCOR | values).items() if value}
    mark = "changed" if before else mark
    return Row(table, product_id, Place(1), text, values, mark, before or {}, unclear=list(unclear))


def added(**values):
    return row("NEWF", "added", **{"name": "Newcomer AG", **values})


def resized(new, text, old="100"):
    return row(before={"contract_size": old}, contract_size=new, text=text)


def screened(*rows, known=KNOWN, clauses=()):
    return screen(Document("amendment", rows=list(rows), clauses=list(clauses)), known).rows


@pytest.mark.parametrize(
    ("misread", "field", "proposal"),
    [
        (row(min_block_tes="5075"), "min_block_tes", "75"),
        (row(before={"min_block_tes": "50"}, min_block_tes="7550", text="7550"), "min_block_tes", "75"),
        (row(before={"min_block_tes": "50100"}, min_block_tes="75"), "min_block_tes", "75"),
        (row(before={"min_block_tes": "50"}, min_block_tes="10075", text="5010075"), "min_block_tes", "75"),
        (row(min_block_tes="5075", unclear=["min_block_tes"]), "min_block_tes", "75"),
        (row(cash_market="NPAR"), "cash_market", "XPAR"),
        (row(name="Reinsurance SE"), "name", SCOR["name"]),
        (row(name="SCOR Global Reinsurance SECovea SA"), "name", "Covea SA"),
        (added(contract_size="100100"), "contract_size", "100"),
        (added(min_block_tes="1", min_block_enlight="5175"), "min_block_enlight", "175"),
        (resized("102564", "100102,564 0.0001"), "contract_size", "102.564"),
        (resized("100000", "10100.000 0.0001", old="10"), "contract_size", "100"),
    ],
)
def test_a_misread_cell_is_doubted_and_its_likeliest_reading_proposed(misread, field, proposal):
    (found,) = screened(misread)
    assert found.doubts and field in found.unclear
    assert found.values[field] == found.candidates[field][0] == proposal


@pytest.mark.parametrize(
    "rows",
    [
        [row("SC", "removed"), row("OI", "removed")],
        [row("SCO", "removed")],
        [row("SC0I", before={"min_block_tes": "50"}, min_block_tes="75")],
        [row("SHEF", "removed")],
        [Row(TABLE, None, Place(1), "", {"name": SCOR["name"]}, "removed", unclear=["product_id"])],
    ],
)
def test_a_damaged_id_is_one_question_that_proposes_the_stored_product(rows):
    assert [(found.product_id, bool(found.doubts)) for found in screened(*rows)] == [("SCOI", True)]


@pytest.mark.parametrize(
    ("misread", "reason"),
    [
        (row(unclear=["group_id", "tick_size"]), "Several cells"),
        (row(unclear=["tick_size"], contract_size="10"), "may have run into"),
        (row(before={"currency": "EUR"}, currency=None), "no new value"),
        (row(min_block_tes="25", min_block_enlight="50"), "slipped"),
        (row("GONF", "removed", name="Gone AG"), "known whole"),
        (row("XPAR", "added"), "does not look like"),
        (row(table="stock_options"), "belong to “Single stock futures”"),
        (added(name="T om T om"), "in pieces"),
        (added(name="Kone Corp KC4L FI01 XHEL"), "holds cells"),
        (added(cash_market="FR01", currency="XPA"), "Several values"),
        (row(before={"name": "SCOR Global"}, name="Covea"), "only a part"),
    ],
)
def test_a_row_that_does_not_hang_together_or_fit_says_why(misread, reason):
    assert reason in " ".join(screened(misread)[0].doubts)


def test_a_line_of_a_name_that_went_to_the_next_row_is_doubted_in_both():
    rows = screened(
        row(name="SCOR Global"), row("SHEF", **SHELL | {"name": "Reinsurance SE Shell Transport PLC"})
    )
    assert [found.values["name"] for found in rows if found.doubts] == [SCOR["name"], SHELL["name"]]


def test_a_footnote_s_number_is_no_last_digit():
    note = Clause("paragraph", None, None, "1 Applies to TES only.", "1 Applies to TES only.", Place(1))
    edited = row(before={"min_block_tes": "50"}, min_block_tes="751", text="50751")
    assert screened(edited, clauses=[note])[0].candidates == {"min_block_tes": ["75", "751"]}


@pytest.mark.parametrize(
    "sound",
    [
        row(before={"min_block_tes": "40"}, min_block_tes="75"),
        row(before={"min_block_tes": "50"}, min_block_tes="150"),
        row(before={"min_block_tes": "50"}, min_block_tes="333", text="50333"),
        row(before={"min_block_tes": "50"}, min_block_tes=None),
        row(before={"name": SCOR["name"]}, name="SCOR"),
        row(contract_size="10", min_block_tes="500", name="Covea SA"),
        row(unclear=["tick_size"]),
        resized("1048.4566", "1001048.4566 0.0001"),
        resized("1000", "1001.000 0.0001"),
        row("SCOP", "added", group_id="FR02"),
        added(name="Cia de Gas y Luz de Cadiz SA", cash_market="BMEX", contract_size="1050"),
    ],
)
def test_a_rare_value_or_a_missed_amendment_is_no_doubt(sound):
    assert screened(sound) == [sound]


def test_a_removal_is_not_doubted_where_the_table_is_known_only_in_part():
    assert not screened(row("GONF", "removed", name="Gone AG"), known=Known(KNOWN.specs))[0].doubts


@pytest.mark.parametrize(("size", "tick"), [("102.564", "0.01"), ("102,564", "0,01")])
def test_the_ticks_of_a_document_show_its_decimal_mark(size, tick):
    other = row("SHEF", text=f"100 {tick}", **SHELL)
    found, _ = screened(resized("102564", f"100{size}"), other)
    assert (found.values["contract_size"], found.doubts) == ("102.564", [])


def test_the_document_that_is_passed_in_stays_as_it_is():
    rows = [row(min_block_tes="5075"), resized("102564", "100102.564 0.01")]
    untouched = deepcopy(rows)
    assert screened(*rows) != rows == untouched
