"""The product list says "Alpha" where the annex says "Alpha AG", and that is no change of name."""

import pytest

from notifier.ingest import import_specs
from notifier.reading.spreadsheet import read_specs
from tests.ledger.papers import JUNE, RAISED, alpha, misread_amendment
from tests.support.desk import JAN_6, JAN_13, JAN_20, brief
from tests.support.lists import list_file, listed
from tests.support.pdfs import row

CELLS = {"tick_size": "0.01", "min_block_enlight": "25"}
NEW_NAME = ("changed", "AAAF", ("name", "Alpha AG", "Gamma AG"))


def import_list(desk, name="Alpha", on=JAN_6, **cells):
    data = list_file([listed("AAAF", name=name, **CELLS, **cells)])
    return import_specs(desk.context, "list.csv", read_specs(data, "list.csv"), on, announce=True).events


def printed(desk, cells, on):
    """The events about the row, where an amendment prints it unmarked."""
    return brief(desk.amend(cells, row("FILA", currency="[-EUR-]{+CHF+}"), on=on))[:-1]


@pytest.mark.parametrize("short", ["Alpha", "Alpha AG"])
def test_the_annexes_name_replaces_the_lists_in_silence_but_the_next_one_is_a_change(desk, short):
    import_list(desk, short)
    assert desk.amend(alpha(), RAISED)[0].data.product_id == "AFRG"
    assert desk.value("AAAF", "name") == "Alpha AG"
    assert printed(desk, alpha(name="Gamma AG"), JUNE) == [NEW_NAME]


def test_the_other_cells_of_that_row_are_changes(desk):
    import_list(desk)
    assert printed(desk, alpha(currency="CHF"), JAN_13) == [("changed", "AAAF", ("currency", "EUR", "CHF"))]


def test_a_struck_name_need_not_be_the_lists(desk):
    import_list(desk)
    event, _ = desk.amend(alpha(name="[-Alpha AG-]{+Gamma AG+}"))
    assert (brief([event]), event.data.notes) == ([NEW_NAME], [])


def test_a_struck_name_that_is_not_the_annexes_tells_of_a_missed_amendment(desk):
    desk.edition(alpha(name="Beta AG"))
    event, _ = desk.amend(alpha(name="[-Alpha AG-]{+Gamma AG+}"))
    assert "was missed" in event.data.notes[0]


def test_an_edit_of_another_cell_leaves_the_name_the_lists(desk):
    import_list(desk)
    nameless = {"values": {"currency": "CHF", "contract_size": "100"}}
    misread_amendment(desk, alpha(currency="[-EUR-]{+CHF+}"), reading=nameless)
    assert printed(desk, alpha(currency="CHF"), JAN_20) == []


@pytest.mark.parametrize("short", ["Alpha", "Alpha AG"])
def test_a_list_changes_other_fields_but_leaves_the_name_the_annexes(desk, short):
    desk.edition(alpha())
    events = import_list(desk, short, JAN_13, currency="CHF")
    assert brief(events) == [("changed", "AAAF", ("currency", "EUR", "CHF"))]
    assert printed(desk, alpha(name="Gamma AG", currency="CHF"), JUNE) == [NEW_NAME]


def test_a_list_gives_a_name_to_a_product_that_has_none(desk):
    misread_amendment(
        desk, alpha(currency="[-CHF-]{+EUR+}"), on=JAN_6, reading={"values": {"currency": "EUR"}}
    )
    import_list(desk, on=JAN_13)
    assert desk.value("AAAF", "name") == "Alpha"
    assert printed(desk, alpha(), JAN_20) == []


def test_a_list_changes_the_other_fields_of_a_product_that_only_a_list_has_named(desk):
    import_list(desk)
    events = import_list(desk, on=JAN_13, currency="CHF")
    assert brief(events) == [("changed", "AAAF", ("currency", "EUR", "CHF"))]
