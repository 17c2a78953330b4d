import pytest

from notifier.specs.plausible import Rarity, inner_edits, other_halves, rarity
from notifier.specs.tables import TABLES


@pytest.mark.parametrize(
    ("field", "real", "unreal"),
    [
        ("min_block_tes", "2250", "5075"),
        ("contract_size", "2500", "1001000"),
        ("tick_size", "0.0005", "0.00051"),
        ("max_term_months", "36", "2460"),
        ("currency", "NOK", "EURCHF"),
    ],
)
def test_a_real_value_is_plausible_and_a_glued_one_is_not(field, real, unreal):
    kind = TABLES["stock_options"].column_of(field).kind
    assert rarity(kind, real) <= Rarity.ODD < rarity(kind, unreal)


@pytest.mark.parametrize(
    ("field", "printed", "stored", "others"),
    [
        ("min_block_tes", "550", "5", ["50"]),
        ("min_block_tes", "550", "50", ["5"]),
        ("min_block_tes", "100", "10", []),
        ("min_block_tes", "5050", "50", []),
        ("tick_size", "0.051", "0.05", []),
        ("name", "QSC AGq.beyond AG", "QSC AG", ["q.beyond AG"]),
        ("name", "Alpha Group N.V.Alpha AG", "Alpha AG", ["Alpha Group N.V."]),
        ("name", "Alpha AG Beta SE", "Alpha AG", ["Beta SE"]),
        ("name", "Alpha AGSE", "Alpha AG", ["Alpha SE"]),
        ("name", "Siemens AG Basket", "Siemens AG", []),
        ("name", "Alpha AG and Beta SE", "Alpha AG", []),
    ],
)
def test_the_stored_value_leaves_the_other_half(field, printed, stored, others):
    assert other_halves("stock_options", field, printed, stored) == others


@pytest.mark.parametrize(("printed", "stored", "other"), [("3500", "300", "500"), ("750", "50", "75")])
def test_a_fair_value_may_be_the_stored_one_edited_inside(printed, stored, other):
    assert other in inner_edits("stock_options", "min_block_tes", printed, stored)
