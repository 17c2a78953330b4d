"""Which product a row is about."""

from datetime import date

import pytest

from notifier.use_cases import catalogue
from tests.ledger.papers import (
    FEB_3,
    JULY,
    JUNE,
    RAISED,
    actions,
    alpha,
    beta,
    imported,
    misread_amendment,
    open_reviews,
    take_back,
)
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief
from tests.support.pdfs import inserted, row, struck


def test_a_product_that_returns_keeps_its_history(desk):
    desk.edition(row("BAYF"))
    desk.amend(struck(row("BAYF")))
    desk.amend(inserted(row("BAYF")), on=JAN_27)
    actions = [entry.step.action for entry in catalogue.history(desk.context, "BAYF")]
    assert actions == ["baseline", "removed", "added"]


def test_a_product_known_from_a_later_document_is_not_first_seen(desk):
    desk.amend(row("AFRG", min_block_tes="[-50-]{+75+}"), on=JAN_20)
    assert brief(desk.amend(row("AFRG"), marks=False, on=JAN_13)) == []
    assert desk.value("AFRG", on=JAN_13) == "50"


@pytest.mark.parametrize("header", [date(2026, 12, 1), None], ids=["stale header", "no date"])
@pytest.mark.parametrize(
    "edit",
    [inserted(row("NEWF")), struck(row("AFRG", name="Air")), row("[-AFRG-]{+NEWF+}", name="Air")],
    ids=["addition", "removal", "change of ID"],
)
def test_an_unsurely_dated_copy_does_not_bring_a_pending_decision_forward(desk, edit, header):
    desk.edition(row("AFRG", name="Air"))
    desk.amend(edit, announced_date=NEXT_YEAR)
    assert brief(desk.amend(edit, row("FILA"), on=header)) == []
    assert (desk.value("AFRG"), desk.value("NEWF")) == ("50", "unlisted")


RENAMED = alpha("[-AAAF-]{+AAAG+}")
RENAMING = ("changed", "AAAG", ("product_id", "AAAF", "AAAG"))
SWAP = (alpha("[-AAAF-]{+BBBF+}"), beta("[-BBBF-]{+AAAF+}"))


def test_a_decision_stands_although_a_copy_of_its_day_was_withdrawn(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF")), announced_date=JAN_13)
    take_back(desk)
    assert brief(desk.amend(inserted(row("NEWF")), row("FILA"))) == [("added", "NEWF")]


def test_an_unsurely_dated_addition_does_not_give_way_to_another_kind_of_decision(desk):
    desk.amend(RAISED, announced_date=JUNE)
    assert brief(desk.amend(inserted(row("AFRG")))) == [("added", "AFRG")]


def test_another_company_that_gets_a_free_id_has_a_history_of_its_own(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    assert brief(desk.edition(beta("AAAF"), on=JAN_20)) == [("added", "AAAF")]
    assert actions(desk, "AAAF") == ["added"]


def test_a_spin_off_with_the_old_id_and_name_has_a_history_of_its_own(desk):
    desk.edition(alpha())
    desk.amend(RENAMED)
    desk.amend(inserted(alpha()), on=JAN_27)
    assert (actions(desk, "AAAF"), actions(desk, "AAAG")) == (["added"], ["baseline", "changed"])


def test_a_product_that_was_removed_under_a_new_id_does_not_return_under_its_old_one(desk):
    desk.edition(alpha())
    desk.amend(RENAMED)
    desk.amend(struck(alpha("AAAG")), on=JAN_20)
    desk.amend(inserted(alpha()), on=JAN_27)
    assert (actions(desk, "AAAF"), desk.value("AAAF"), desk.value("AAAG")) == (["added"], "50", "unlisted")


def test_a_product_that_one_document_removes_and_another_adds_on_one_day_is_listed(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    assert brief(desk.amend(inserted(alpha(contract_size="10")))) == [("added", "AAAF")]
    assert desk.value("AAAF", "contract_size") == "10"


@pytest.mark.parametrize("name", ["Alpha AG", "Alpha SE"])
def test_an_edition_may_lag_behind_a_removal(desk, name):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    assert desk.edition(alpha(name=name), on=JAN_20) == []


def test_a_text_without_marks_may_lag_behind_a_removal_under_a_damaged_name(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    assert brief(desk.amend(alpha(name="Aipna AG"), marks=False, on=JAN_20)) == []


def test_an_edition_may_lag_behind_the_removal_of_a_row_whose_name_was_not_read(desk):
    misread_amendment(desk, struck(alpha()), reading={"values": {"contract_size": "100"}})
    desk.edition(alpha(), on=JAN_20)
    assert desk.value("AAAF") == "unlisted"


def test_what_a_row_prints_under_an_old_id_counts_for_the_renamed_product(desk):
    desk.edition(alpha())
    desk.amend(RENAMED)
    events = desk.edition(alpha(contract_size="10"), on=JAN_20)
    assert brief(events) == [("changed", "AAAG", ("contract_size", "100", "10"))]


def test_a_redline_can_use_an_old_id_for_longer_than_an_edition(desk):
    desk.edition(alpha())
    desk.amend(RENAMED)
    events = desk.amend(alpha(min_block_tes="[-50-]{+75+}"), on=JUNE)
    assert brief(events) == [("changed", "AAAG", ("min_block_tes", "50", "75"))]


def test_a_removal_under_an_old_id_removes_the_renamed_product(desk):
    desk.amend(RENAMED)
    assert brief(desk.amend(struck(alpha()), on=JAN_20)) == [("removed", "AAAG")]


def test_the_name_tells_whose_row_it_is_although_its_cells_are_those_of_the_other_product(desk):
    cells = {"contract_size": "500", "currency": "CHF"}
    desk.edition(alpha(), beta(**cells))
    desk.amend(alpha("[-AAAF-]{+AAAG+}"), beta("[-BBBF-]{+AAAF+}", **cells), on=JUNE)
    desk.edition(alpha(**cells), beta(**cells), on=JAN_20)
    assert desk.value("AAAF", "currency", JAN_20) == "CHF"


def test_a_row_with_an_unknown_name_is_about_the_product_that_holds_its_id(desk):
    desk.edition(alpha(), beta())
    desk.amend(*SWAP)
    events = desk.edition(alpha("BBBF"), beta("AAAF", name="Gamma AG"), on=JAN_20)
    assert brief(events) == [("changed", "AAAF", ("name", "Beta AG", "Gamma AG"))]


@pytest.mark.parametrize(
    ("edits", "ahead"),
    [
        ([inserted(row("NEWF"))], [alpha(), beta(), row("NEWF")]),
        ([struck(alpha())], [beta()]),
        ([RENAMED], [alpha("AAAG"), beta()]),
        ([RENAMED], [beta()]),
        (SWAP, [alpha("BBBF"), beta("AAAF")]),
        ([RENAMED, inserted(alpha(contract_size="10"))], [alpha("AAAG"), alpha(contract_size="10"), beta()]),
    ],
    ids=["addition", "removal", "change of ID", "neither ID", "swap", "spin-off"],
)
def test_editions_may_be_ahead_of_a_decision_about_the_listing(desk, edits, ahead):
    desk.edition(alpha(), beta())
    desk.amend(*edits, on=JUNE)
    assert [desk.edition(*ahead, on=day) for day in (JAN_20, JAN_27)] == [[], []]


def test_an_edition_may_be_ahead_of_two_changes_of_id_and_its_cells_count(desk):
    desk.edition(alpha())
    desk.amend(RENAMED, on=JAN_27)
    desk.amend(alpha("AAAG", min_block_tes="[-50-]{+75+}"), on=FEB_3)
    desk.amend(alpha("[-AAAG-]{+AAAH+}", min_block_tes="75"), on=JUNE)
    desk.edition(alpha("AAAH", contract_size="10"), on=JAN_20)
    assert (desk.value("AAAF", "contract_size", JAN_20), desk.value("AAAH", on=JAN_20)) == ("10", "unlisted")


def test_an_edition_may_be_ahead_of_a_change_of_id_and_of_name(desk):
    desk.edition(alpha())
    desk.amend(alpha(name="[-Alpha AG-]{+Gamma AG+}"), on=JAN_27)
    desk.amend(RENAMED | {"name": "Gamma AG"}, on=FEB_3)
    events = desk.edition(alpha("AAAG", contract_size="10"), on=JAN_20)
    assert brief(events) == [("changed", "AAAF", ("contract_size", "100", "10"))]


def test_a_row_that_is_ahead_is_not_put_to_the_company_that_still_holds_its_former_id(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha()), on=JAN_27)
    desk.amend(inserted(beta("AAAF")), on=FEB_3)
    desk.amend(beta("[-AAAF-]{+BBBF+}"), on=JUNE)
    assert desk.edition(beta(contract_size="10"), on=JAN_20) == []


@pytest.mark.parametrize(
    ("new_id", "day", "withdrawn"),
    [("AAAB", JAN_27, False), ("AAAG", JULY, False), ("AAAG", JAN_27, True)],
    ids=["to another ID", "too late", "withdrawn"],
)
def test_a_row_that_is_ahead_is_not_put_to_a_namesake_that_will_not_get_its_id(desk, new_id, day, withdrawn):
    desk.edition(alpha())
    desk.amend(alpha(f"[-AAAF-]{{+{new_id}+}}"), on=day)
    if withdrawn:
        take_back(desk)
    desk.amend(inserted(alpha("AAAG", contract_size="10")), on=FEB_3)
    desk.amend(alpha("[-AAAG-]{+AAAH+}", contract_size="10"), on=JUNE)
    desk.amend(alpha("[-AAAH-]{+AAAF+}", contract_size="10"), on=NEXT_YEAR)
    desk.edition(alpha("AAAH", contract_size="10"), on=JAN_20)
    assert desk.value("AAAF", "contract_size", JAN_20) == "100"


def test_an_addition_over_a_year_ahead_explains_no_row(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF")), on=NEXT_YEAR)
    desk.edition(row("NEWF"), on=JAN_20)
    assert desk.value("NEWF", on=JAN_20) == "50"


def test_a_coming_change_of_a_cell_explains_neither_a_new_row_nor_a_missing_one(desk):
    desk.edition(row("BAYF"))
    desk.amend(RAISED, row("BAYF", currency="[-EUR-]{+CHF+}"), on=JUNE)
    desk.edition(row("AFRG"), on=JAN_20)
    assert [desk.value(product, on=JAN_20) for product in ("AFRG", "BAYF")] == ["50", "unlisted"]


def test_a_row_in_doubt_explains_no_edition(desk):
    desk.edition()
    misread_amendment(desk, inserted(row("NEWF")), on=JUNE)
    assert brief(desk.edition(row("NEWF"), on=JAN_20)) == [("added", "NEWF")]


def test_a_baseline_that_is_ahead_of_an_addition_is_taken_as_printed(desk):
    desk.amend(inserted(row("NEWF")), on=JUNE)
    desk.edition(row("NEWF"))
    assert desk.value("NEWF", on=JAN_6) == "50"


@pytest.mark.parametrize(
    ("leaves", "returns"),
    [(struck(alpha()), inserted(alpha())), (RENAMED, alpha("[-AAAG-]{+AAAF+}"))],
    ids=["removed", "renamed"],
)
def test_a_product_that_will_leave_its_id_and_come_back_is_there_now(desk, leaves, returns):
    desk.amend(leaves, on=JAN_27)
    desk.amend(returns, on=FEB_3)
    desk.amend(alpha(), RAISED)
    assert desk.value("AAAF", on=JAN_13) == "50"


@pytest.mark.parametrize(
    ("other", "day", "withdrawn"),
    [
        (struck(alpha()), date(2024, 6, 3), False),
        (struck(alpha()), JUNE, False),
        (struck(alpha()), JAN_27, True),
        (struck(beta("AAAF")), JAN_27, False),
        (alpha(currency="[-EUR-]{+CHF+}"), JAN_27, False),
    ],
    ids=["removed long ago", "removed afterwards", "removal withdrawn", "another company", "only changed"],
)
def test_a_row_is_ahead_of_its_addition_unless_the_product_leaves_in_between(desk, other, day, withdrawn):
    desk.amend(other, on=day)
    if withdrawn:
        take_back(desk)
    desk.amend(inserted(alpha()), on=FEB_3)
    desk.amend(alpha(), RAISED)
    assert desk.value("AAAF", on=JAN_13) == "unlisted"


@pytest.mark.parametrize("order", [1, -1])
def test_two_changes_of_id_on_one_day_are_one(desk, order):
    desk.edition(alpha())
    for edit in (RENAMED, alpha("[-AAAG-]{+AAAH+}"))[::order]:
        desk.amend(edit)
    assert [desk.value(product) for product in ("AAAF", "AAAG", "AAAH")] == ["unlisted", "unlisted", "50"]
    assert actions(desk, "AAAH") == ["baseline", "changed"]


def test_a_product_that_is_renamed_and_removed_on_one_day_is_removed_under_the_id_it_had(desk):
    desk.edition(alpha())
    desk.amend(RENAMED, struck(alpha("AAAG")))
    assert [desk.value(product) for product in ("AAAF", "AAAG")] == ["unlisted", "unlisted"]


def test_whoever_held_an_id_is_gone_when_another_product_takes_it(desk):
    desk.edition(alpha(), beta())
    events = desk.amend(alpha("[-AAAF-]{+BBBF+}"))
    assert brief(events) == [("removed", "BBBF"), ("changed", "BBBF", ("product_id", "AAAF", "BBBF"))]
    assert events[0].data.name == "Beta AG"


def test_an_unknown_product_that_takes_another_companys_id_does_not_take_its_history(desk):
    desk.amend(inserted(beta("AAAG")), on=JAN_6)
    assert brief(desk.amend(RENAMED)) == [("removed", "AAAG"), RENAMING]


@pytest.mark.parametrize("edit", [struck(alpha()), RENAMED], ids=["removal", "change of ID"])
def test_a_decision_about_an_unknown_product_in_two_languages_is_one_event(desk, edit):
    assert len(brief(desk.amend(edit))) == 1
    assert brief(desk.amend(edit, row("FILA"), language="de")) == []


def test_a_change_of_id_adds_an_unknown_product_only_to_a_table_that_is_known_whole(desk):
    assert brief(desk.amend(RENAMED)) == [RENAMING]
    desk.edition(alpha("AAAG"), on=JAN_20)
    assert ("added", "BBBG") in brief(desk.amend(beta("[-BBBF-]{+BBBG+}"), on=JAN_27))


def test_editions_that_are_ahead_of_a_corrected_addition_are_no_review(desk):
    desk.edition()
    desk.amend(inserted(alpha(contract_size="10")))
    take_back(desk)
    desk.amend(inserted(alpha()), on=JUNE)
    assert [desk.edition(alpha(contract_size="10"), on=day) for day in (JAN_20, JAN_27)] == [[], []]


@pytest.mark.parametrize("first_given", [JAN_13, FEB_3])
def test_editions_that_are_ahead_of_a_corrected_removal_are_no_review(desk, first_given):
    desk.edition(alpha())
    desk.amend(struck(alpha()), on=first_given)
    take_back(desk)
    desk.amend(struck(alpha()), on=JUNE)
    assert [desk.edition(on=day) for day in (JAN_20, JAN_27)] == [[], []]


@pytest.mark.parametrize(
    "pending",
    [alpha("[-AAAG-]{+AAAH+}"), alpha("[-AAAF-]{+AAAH+}"), beta("[-BBBF-]{+AAAG+}")],
    ids=["onwards", "from the same ID", "to the same ID"],
)
def test_an_unsurely_dated_change_of_id_does_not_give_way_to_another(desk, pending):
    desk.edition(alpha(), beta())
    desk.amend(pending, announced_date=JUNE)
    desk.amend(RENAMED)
    assert desk.value("AAAG", "name", JAN_13) == "Alpha AG"


def test_a_change_of_id_that_is_undone_on_its_day_is_none(desk):
    desk.edition(alpha())
    desk.amend(RENAMED)
    assert brief(desk.amend(alpha("[-AAAG-]{+AAAF+}"))) == [("retracted", "AAAG")]


def test_a_change_of_id_that_is_reprinted_after_the_removal_brings_nothing_back(desk):
    desk.amend(RENAMED, announced_date=JAN_13)
    desk.amend(struck(alpha("AAAG")), on=JAN_20)
    assert brief(desk.amend(RENAMED, on=JAN_27)) == []


def test_the_rows_own_name_tells_a_spin_off_from_the_company_that_will_be_called_so(desk):
    desk.edition(alpha())
    spin_off = alpha(name="Gamma AG", contract_size="10", currency="CHF")
    desk.amend(RENAMED | {"name": "[-Alpha AG-]{+Gamma AG+}"}, inserted(spin_off), on=JUNE)
    desk.edition(alpha(name="Gamma AG", min_block_tes="75"), on=JAN_20)
    assert desk.value("AAAF", on=JAN_20) == "50"


def test_an_edition_may_lag_behind_a_change_of_id_and_be_ahead_of_a_change_of_name(desk):
    desk.edition(alpha())
    desk.amend(RENAMED)
    desk.amend(alpha("AAAG", name="[-Alpha AG-]{+Gamma AG+}"), on=JUNE)
    assert desk.edition(alpha(name="Gamma AG"), on=JAN_20) == []


def test_an_edition_that_is_ahead_of_a_change_of_id_may_keep_its_own_spelling_of_the_name(desk):
    desk.edition(alpha(name="Alpha SE"), beta())
    desk.amend(alpha("[-AAAF-]{+BBBF+}"), struck(beta()), on=JUNE)
    desk.edition(alpha("BBBF", name="Alpha SE", currency="CHF"), on=JAN_20)
    assert [desk.value(product, "currency", JAN_20) for product in ("AAAF", "BBBF")] == ["CHF", "EUR"]


def test_a_product_that_has_its_new_id_already_is_not_lost_to_the_coming_change_of_id(desk):
    desk.edition(alpha("AAAG"))
    desk.amend(RENAMED | {"contract_size": "[-100-]{+10+}"}, on=JUNE)
    assert desk.edition(alpha("AAAG", contract_size="10"), on=JAN_20) == []


def test_a_listed_product_is_not_lost_to_a_withdrawn_addition_under_its_next_name(desk):
    desk.edition(alpha())
    desk.amend(alpha(name="[-Alpha AG-]{+Gamma AG+}"), on=JUNE)
    desk.amend(inserted(alpha(name="Gamma AG")))
    take_back(desk)
    assert desk.edition(alpha(name="Gamma AG"), on=JAN_20) == []


def test_editions_that_print_a_product_which_came_back_do_not_contradict_its_removal(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha(currency="CHF")))
    desk.amend(inserted(alpha()), on=JAN_20)
    desk.edition(alpha(currency="CHF"), on=JAN_27)
    desk.edition(alpha(currency="CHF"), on=FEB_3)
    assert open_reviews(desk) == []


@pytest.mark.parametrize("nameless", ["holder", "change"])
def test_a_change_of_id_does_not_take_the_history_of_the_holder_where_a_name_is_unknown(desk, nameless):
    readings = {nameless: {"values": {"contract_size": "100"}}}
    misread_amendment(desk, inserted(alpha("AAAG")), on=JAN_6, reading=readings.get("holder", {}))
    misread_amendment(desk, RENAMED, reading=readings.get("change", {}))
    assert actions(desk, "AAAG") == ["changed"]


def test_of_two_products_that_get_one_id_the_first_is_removed_under_the_id_that_it_had(desk):
    desk.edition(alpha(), beta())
    events = desk.amend(alpha("[-AAAF-]{+CCCF+}"), beta("[-BBBF-]{+CCCF+}"))
    assert brief(events) == [("removed", "AAAF"), ("changed", "CCCF", ("product_id", "BBBF", "CCCF"))]


def test_a_product_that_has_returned_is_removed_again_by_the_same_struck_row(desk):
    removal = struck(alpha(min_block_tes="25"))
    desk.edition(alpha())
    desk.amend(removal)
    desk.amend(inserted(alpha()), on=JAN_20)
    assert brief(desk.amend(removal, on=JAN_27)) == [("removed", "AAAF")]


def test_a_reprinted_removal_gives_no_values_to_the_product_that_is_back_under_another_id(desk):
    removal = struck(alpha(min_block_tes="25"))
    desk.edition(alpha())
    desk.amend(removal)
    desk.amend(inserted(alpha()), on=JAN_20)
    desk.amend(alpha("[-AAAF-]{+AAAG+}"), on=JAN_27)
    desk.amend(removal, on=FEB_3)
    assert desk.value("AAAG") == "50"


def test_an_import_that_has_a_product_under_its_new_and_its_old_id_goes_by_the_first_row(desk):
    desk.edition(alpha())
    desk.amend(alpha("[-AAAF-]{+AAAG+}"))
    imported(desk, alpha("AAAG"), alpha(min_block_tes="75"), on=JAN_20)
    assert [desk.value(product) for product in ("AAAF", "AAAG")] == ["unlisted", "50"]
