"""What the rows of one document amount to, where they share an ID or leave something out."""

import pytest

from tests.ledger.papers import (
    GLUED,
    IN_DOUBT,
    RAISE,
    RAISED,
    WEEKLY,
    actions,
    alpha,
    beta,
    misread,
    misread_amendment,
    options,
)
from tests.support.desk import JAN_20, brief
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table

TYPED_OVER = alpha("[-AAAF-]{+BBBF+}", name="[-Alpha AG-]{+Beta AG+}", cash_market="[-XETR-]{+XPAR+}")


def kinds(events):
    return [line[0] for line in brief(events)]


@pytest.mark.parametrize(
    "kept", [{"cash_market": "XETR"}, {"name": "Alpha [-AG-]{+SE+}"}, {"product_id": "AAAF"}], ids=str
)
def test_a_row_that_keeps_its_market_its_company_or_its_id_is_one_product(desk, kept):
    desk.edition(alpha())
    assert kinds(desk.amend(TYPED_OVER | kept)) == ["changed"]


def test_in_a_table_without_markets_the_group_tells_that_a_row_is_typed_over(desk):
    typed_over = TYPED_OVER | {"group_id": "[-DE11-]{+FR11+}"}
    assert kinds(desk.ingest(amendment(table("option_threshold", typed_over)))) == ["removed", "added"]


@pytest.mark.parametrize("name", ["{+Beta AG+}", "[-Alpha AG-]"])
def test_a_row_with_only_one_name_is_not_taken_for_typed_over(desk, name):
    desk.edition(alpha())
    assert "removed" not in kinds(desk.amend(TYPED_OVER | {"name": name}))


def test_a_typed_over_row_in_doubt_is_one_review(desk):
    desk.edition(alpha())
    assert kinds(misread_amendment(desk, TYPED_OVER)) == ["needed"]


def test_a_typed_over_row_with_an_unreadable_cell_removes_nothing(desk):
    desk.edition(alpha())
    assert "removed" not in kinds(misread_amendment(desk, TYPED_OVER, reading={"unclear": ["cash_market"]}))


def test_a_struck_row_and_another_companys_under_its_id_are_a_removal_and_an_addition(desk):
    desk.edition(alpha())
    assert kinds(desk.amend(struck(alpha()), inserted(beta("AAAF", cash_market="XPAR")))) == [
        "removed",
        "added",
    ]


@pytest.mark.parametrize(("mark", "kind"), [(struck, "removed"), (inserted, "added")])
def test_a_row_that_is_printed_twice_counts_once(desk, mark, kind):
    assert kinds(desk.amend(mark(alpha()), mark(alpha()))) == [kind]


def test_a_doubt_about_one_of_two_rows_under_an_id_is_a_doubt_about_both(desk):
    desk.edition(alpha())
    [review, _] = misread_amendment(desk, struck(alpha()), inserted(alpha(contract_size="10")))
    assert (review.type, desk.value("AAAF", "contract_size")) == ("review.needed", "100")


def test_a_row_struck_and_inserted_again_can_gain_and_lose_a_field(desk):
    old, new = row("ABBN", max_term_months=WEEKLY), row("ABBN", min_block_tes="50 (20)")
    event, _ = desk.ingest(amendment(table("stock_options", struck(old), inserted(new))))
    assert brief([event]) == [
        ("changed", "ABBN", ("weekly", "yes", None), ("min_block_tes_long", None, "20"))
    ]


def test_an_unclear_struck_cell_is_not_told_as_the_old_value_of_a_row_inserted_again(desk):
    desk.edition(row("AFRG"))
    rows = struck(row("AFRG", min_block_tes="30")), inserted(row("AFRG", min_block_tes="75"))
    assert brief(misread_amendment(desk, *rows, reading={"unclear": ["min_block_tes"]})) == [RAISE]


def test_an_unclear_struck_cell_is_not_told_as_the_last_value_of_a_removed_product(desk):
    desk.edition(row("AFRG"))
    removed = struck(row("AFRG", min_block_tes="30"))
    event, _ = misread_amendment(desk, removed, reading={"unclear": ["min_block_tes"]})
    assert (event.data.values["min_block_tes"], event.data.notes) == ("50", [])


@pytest.mark.parametrize(
    ("other", "candidates"), [("50250", ["50", "75", "250"]), ("50", ["50", "75"])], ids=["glued", "plain"]
)
def test_two_rows_under_one_id_that_differ_in_a_glued_cell_are_a_review(desk, other, candidates):
    desk.edition(row("AFRG"))
    review, _ = desk.amend(GLUED, row("AFRG", min_block_tes=other), marks=False)
    assert (review.data.candidates, desk.value("AFRG")) == ({"min_block_tes": candidates}, "50")


def test_two_rows_under_one_id_of_which_one_lacks_a_field_are_a_review(desk):
    review, *_ = desk.ingest(consolidated(options(row("ABBN"), row("ABBN", max_term_months=WEEKLY))))
    assert review.data.candidates == {"weekly": ["yes"]}


@pytest.mark.parametrize(
    "reading",
    [{"marks_lost": True}, {"unclear": ["max_term_months"]}, {"values": {"name": "ABBN AG"}}],
    ids=["marks lost", "term unclear", "term not read"],
)
def test_weekly_expiries_do_not_vanish_from_a_row_that_was_not_read_well(desk, reading):
    desk.ingest(consolidated(options(row("ABBN", max_term_months=WEEKLY))))
    misread(desk, consolidated(options(row("ABBN")), as_of=JAN_20), reading)
    assert desk.value("ABBN", "weekly") == "yes"


def test_weekly_expiries_do_not_vanish_where_a_table_prints_none(desk):
    desk.ingest(consolidated(table("stock_options", row("ABBN", max_term_months=WEEKLY))))
    other_notation = table("stock_options", row("ABBN", min_block_tes="50 (20)"))
    desk.ingest(consolidated(other_notation, as_of=JAN_20))
    assert desk.value("ABBN", "weekly") == "yes"


def test_a_doubtful_id_is_asked_about_under_its_best_reading_with_the_readers_reason(desk):
    unsure = {"unclear": ["product_id"], "candidates": {"product_id": ["AAAE", "AAAF", "aa?f"]}}
    review, _ = misread_amendment(desk, inserted(alpha()), reading=unsure | IN_DOUBT)
    assert (review.data.product_id, review.data.reason) == ("AAAF", IN_DOUBT["doubts"][0])
    assert review.data.candidates == {"product_id": ["AAAE", "AAAF"]}
    assert review.data.proposal.text.startswith("Add AAAF with ")


def test_a_doubtful_id_without_other_readings_is_its_own_candidate(desk):
    review, _ = misread_amendment(desk, inserted(alpha()), reading={"unclear": ["product_id"]})
    assert review.data.candidates == {"product_id": ["AAAF"]}
    assert review.data.reason == "The product ID cannot be read with certainty."


def test_an_id_that_is_struck_and_typed_again_is_no_change_of_id(desk):
    assert brief(desk.amend(RAISED | {"product_id": "[-AFRG-]{+AFRG+}"})) == [RAISE]
    assert actions(desk, "AFRG") == ["baseline", "changed"]


def test_a_product_class_whose_name_is_only_respelled_is_not_renamed(desk):
    respelled = {"name": "Index [-options-]{+Options+}", "allocation_scheme": "[-Time-]{+Pro Rata+}"}
    desk.ingest(amendment(table("allocation_scheme", respelled)))
    assert actions(desk, "Index Options") == ["baseline", "changed"]


def test_a_row_struck_and_inserted_again_keeps_the_fields_that_its_table_does_not_print(desk):
    desk.edition(row("AFRG"))
    columns = ["name", "product_id", "group_id", "cash_market", "contract_size", "tick_size", "currency"]
    rewritten = table(
        "stock_futures", struck(row("AFRG")), inserted(row("AFRG", currency="CHF")), fields=columns
    )
    assert brief(desk.ingest(amendment(rewritten))) == [("changed", "AFRG", ("currency", "EUR", "CHF"))]


@pytest.mark.parametrize(
    "reading",
    [
        {"product_id": "aa?f", "candidates": {"product_id": ["AAAF"]}},
        {"fused": {"product_id": ("AAAF", "aa?f")}},
    ],
    ids=["best reading", "half"],
)
def test_a_reading_that_cannot_be_an_id_is_not_offered(desk, reading):
    review, _ = misread_amendment(desk, inserted(alpha()), reading=reading | {"unclear": ["product_id"]})
    assert (review.data.product_id, review.data.candidates) == ("AAAF", {"product_id": ["AAAF"]})
