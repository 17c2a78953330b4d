import pytest

from notifier.specs.tables import TABLES
from notifier.specs.values import family_members, read_cell, same_value

OPTIONS = TABLES["stock_options"]


@pytest.mark.parametrize(
    ("field", "text", "values"),
    [
        ("tick_size", "0,50", {"tick_size": "0.5"}),
        ("currency", "GBX**", {"currency": "GBX"}),
        ("currency", "GBp", {"currency": "GBX"}),
        ("contract_size", "1.000", {"contract_size": "1000"}),
        ("name", "Alpha\n AG*", {"name": "Alpha AG"}),
        ("max_term_months", "60 (inkl. W / incl. W)", {"max_term_months": "60", "weekly": "yes"}),
        ("min_block_tes", "400 (250)", {"min_block_tes": "400", "min_block_tes_long": "250"}),
        ("currency", "EURCHF", None),
        ("tick_size", "0,010,05", None),
    ],
)
def test_spelling_does_not_reach_the_value(field, text, values):
    assert read_cell(OPTIONS.column_of(field), text) == values


def test_a_name_wrapped_elsewhere_is_the_same_name():
    assert same_value("name", "Inhaber- Aktien", "Inhaber-Aktien")
    assert not same_value("name", "Alpha AG", "Alpha SE")


def test_a_weekly_family_stands_for_its_members():
    assert family_members("ROG1/2/4/5") == ("ROG1", "ROG2", "ROG4", "ROG5")
