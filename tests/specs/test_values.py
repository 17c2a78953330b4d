import pytest

from notifier.specs.tables import TABLES
from notifier.specs.values import family_members, read_cell, read_value, same_value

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


@pytest.mark.parametrize(
    "text",
    [
        "01:10-22:00 CET 02:10-22:00 CEST",
        "01:10 – 22:00 MEZ / CET\n02:10 – 22:00 MESZ / CEST*",
        "02:10-22:00 (CEST); 1.10-22.00 (CET)",
        "Winter: 01:10 bis 22:00 Uhr Sommer: 02:10 bis 22:00 Uhr",
        "01:10-22:00 (02:10-22:00 CEST)",
    ],
)
def test_both_seasons_are_read_from_one_cell(text):
    both = {"continuous_trading": "01:10-22:00", "continuous_trading_summer": "02:10-22:00"}
    assert read_cell(TABLES["trading_hours"].column_of("continuous_trading"), text) == both


@pytest.mark.parametrize(
    "text", ["22:10 22:30", "22:10 CET 22:30 CET", "22:10 CEST", "22:10 CET 22:30", "22:10 EST"]
)
def test_hours_without_a_winter_value_or_with_two_are_not_read(text):
    assert read_cell(TABLES["trading_hours"].column_of("post_trading_until"), text) is None


def test_of_an_older_post_trading_period_the_end_is_kept():
    column = TABLES["trading_hours"].column_of("post_trading_until")
    assert read_cell(column, "22:00-22:30") == {"post_trading_until": "22:30"}


def test_a_summer_value_can_be_typed_with_its_zone():
    column = TABLES["trading_hours"].column_of("pre_trading_summer")
    assert read_value(column, "pre_trading_summer", "2:00-2:10 CEST") == "02:00-02:10"
    assert read_value(column, "pre_trading", "2:00-2:10 CEST") is None


def test_a_name_wrapped_elsewhere_is_the_same_name():
    assert same_value("name", "Inhaber- Aktien", "Inhaber-Aktien")
    assert not same_value("name", "Alpha AG", "Alpha SE")


def test_a_weekly_family_stands_for_its_members():
    assert family_members("ROG1/2/4/5") == ("ROG1", "ROG2", "ROG4", "ROG5")
