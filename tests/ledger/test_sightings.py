from dataclasses import replace
from datetime import date
from itertools import permutations

import pytest

from notifier.ingest import import_specs, ingest
from notifier.reading.read import read_document
from notifier.reading.spreadsheet import read_specs
from notifier.specs.origin import Origin
from notifier.use_cases import catalogue, reviews
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief, futures
from tests.support.pdfs import amendment, inserted, row, struck

RAISED = row("AFRG", min_block_tes="[-50-]{+75+}")
JUNE = date(2025, 6, 2)


def imported(desk, size, day=None, **options):
    csv = f"table,product_id,min_block_tes\nstock_futures,AFRG,{size}\n".encode()
    return import_specs(desk.context, "specs.csv", read_specs(csv, "specs.csv"), day, **options)


def closed(desk):
    return [(item.status, item.comment) for item in reviews.list_reviews(desk.context, None)]


def test_one_lagging_edition_is_nothing_a_second_is_a_review_and_one_that_catches_up_closes_it(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    assert desk.edition(row("AFRG"), on=JAN_20) == []
    [review] = desk.edition(row("AFRG"), on=JAN_27)
    assert (review.data.candidates, desk.value("AFRG")) == ({"min_block_tes": ["75", "50"]}, "75")
    assert desk.edition(row("AFRG"), on=date(2025, 2, 3)) == []
    assert desk.edition(row("AFRG", min_block_tes="75"), on=date(2025, 2, 10)) == []
    assert closed(desk) == [("resolved", "Answered by test.pdf.")]


def test_after_sixty_days_an_edition_that_differs_is_a_change(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    assert brief(desk.edition(row("AFRG"), on=JUNE)) == [("changed", "AFRG", ("min_block_tes", "75", "50"))]


@pytest.mark.parametrize("order", list(permutations(range(2))))
def test_glued_cells_are_settled_in_whatever_order_they_come(desk, order):
    desk.edition(row("AFRG"))
    texts = [("5075", JAN_13), ("75250", JAN_20)]
    for printed, day in (texts[number] for number in order):
        desk.amend(row("AFRG", min_block_tes=printed), marks=False, on=day)
    assert [desk.value("AFRG", on=day) for day in (JAN_6, JAN_13, JAN_20)] == ["50", "75", "250"]
    assert reviews.count_open(desk.context) == 0


def test_an_undated_text_says_that_date_and_direction_are_unknown(desk):
    desk.edition(row("AFRG"))
    event, _ = desk.amend(row("AFRG", min_block_tes="5075"), marks=False, on=None)
    assert event.data.undated
    assert all(word in " ".join(event.data.notes) for word in ("date is unknown", "direction"))


def test_a_doubted_row_stores_nothing_until_its_reading_is_accepted(desk):
    desk.edition(row("AFRG"))
    pdf = amendment(futures(RAISED))
    read = read_document(pdf, "a.pdf")
    doubted = replace(read, rows=[replace(read.rows[0], doubts=["There is ink through it."])])
    review, _ = ingest(desk.context, pdf, Origin("a.pdf"), doubted).events
    assert (review.data.proposal.text, desk.value("AFRG")) == ("AFRG: minimum block trade size 50 → 75", "50")
    [event] = reviews.resolve(desk.context, review.id, {}, accept=True)
    assert (brief([event]), event.data.basis) == (
        [("changed", "AFRG", ("min_block_tes", "50", "75"))],
        "review",
    )


def test_a_removal_that_comes_before_its_addition_holds_once_that_is_there(desk):
    desk.edition()
    assert brief(desk.amend(struck(row("NEWF")), on=JAN_27)) == [("needed", "NEWF")]
    desk.amend(inserted(row("NEWF")))
    assert (desk.value("NEWF", on=JAN_20), desk.value("NEWF"), reviews.count_open(desk.context)) == (
        "50",
        "unlisted",
        0,
    )


def test_an_inserted_row_is_announced_although_an_import_has_listed_it(desk):
    imported(desk, "50")
    event, _ = desk.amend(inserted(row("AFRG")), on=NEXT_YEAR)
    assert (event.type, desk.value("AFRG")) == ("product.added", "50")


def test_an_import_counts_what_it_changes_and_announces_it_only_when_asked(desk):
    assert imported(desk, "50").changed == 0
    silent = imported(desk, "75")
    assert (silent.changed, silent.events, desk.value("AFRG")) == (1, [], "75")
    assert brief(imported(desk, "100", announce=True).events) == [
        ("changed", "AFRG", ("min_block_tes", "75", "100"))
    ]


def test_an_import_that_lags_is_left_out_and_one_that_settles_a_text_is_heard(desk):
    desk.amend(row("AFRG", min_block_tes="5075"), marks=False)
    assert ("changed", "AFRG", ("min_block_tes", "50", "75")) in brief(imported(desk, "50", JAN_6).events)
    assert (imported(desk, "50", JAN_20).overruled, desk.value("AFRG")) == (1, "75")


def test_history_follows_each_product_through_a_swap_and_a_reused_id(desk):
    desk.edition(row("AAAF", name="Alpha AG"), row("BBBF", name="Beta AG"))
    swap = (row("[-AAAF-]{+BBBF+}", name="Alpha AG"), row("[-BBBF-]{+AAAF+}", name="Beta AG"))
    desk.amend(*swap)
    desk.amend(struck(row("AAAF", name="Beta AG")), on=JAN_20)
    desk.amend(inserted(row("AAAF", name="Gamma AG")), on=JUNE)

    def names(product, day=None):
        return {entry.step.values["name"] for entry in catalogue.history(desk.context, product, day)}

    assert [names("AAAF", day) for day in (JAN_6, JAN_13, None)] == [{"Alpha AG"}, {"Beta AG"}, {"Gamma AG"}]
    assert names("BBBF") == {"Alpha AG"}
    assert [one.name for one in catalogue.other_holders(desk.context, "AAAF")] == ["Alpha AG", "Beta AG"]


def test_a_row_typed_over_with_another_product_is_a_removal_and_an_addition(desk):
    desk.edition(row("VARF", name="Varta AG"))
    typed = row("[-VARF-]{+VATF+}", name="[-Varta AG-]{+VAT Group+}", cash_market="[-XETR-]{+XSWX+}")
    assert brief(desk.amend(typed)) == [("removed", "VARF"), ("added", "VATF")]


def test_a_lagging_edition_is_not_taken_for_the_spin_off_that_has_its_id_and_name(desk):
    desk.edition(row("CONF", name="Conti AG"))
    basket = row("[-CONF-]{+CONB+}", name="Conti AG {+Basket+}")
    desk.amend(basket, inserted(row("CONF", name="Conti AG", contract_size="10")))
    assert desk.edition(row("CONF", name="Conti AG"), on=JAN_20) == []
    assert (desk.value("CONF", "contract_size"), desk.value("CONB", "contract_size")) == ("10", "100")


def test_a_product_that_is_removed_and_listed_again_keeps_its_earlier_life(desk):
    desk.edition(on=date(2024, 12, 2))
    desk.edition(row("BAYF"))
    desk.amend(struck(row("BAYF")))
    desk.amend(inserted(row("BAYF")), on=JAN_27)
    assert [desk.value("BAYF", on=day) for day in (JAN_6, JAN_20, JAN_27)] == ["50", "unlisted", "50"]


def test_two_products_can_swap_their_ids_and_swap_them_back(desk):
    desk.edition(row("AAAF", name="Alpha AG"), row("BBBF", name="Beta AG"))
    desk.amend(row("[-AAAF-]{+BBBF+}", name="Alpha AG"), row("[-BBBF-]{+AAAF+}", name="Beta AG"))
    desk.amend(row("[-BBBF-]{+AAAF+}", name="Alpha AG"), row("[-AAAF-]{+BBBF+}", name="Beta AG"), on=JAN_27)
    assert [desk.value("AAAF", "name", day) for day in (JAN_6, JAN_20, JAN_27)] == [
        "Alpha AG",
        "Beta AG",
        "Alpha AG",
    ]


def test_a_baseline_that_has_the_new_id_already_loses_nothing_when_it_changes(desk):
    desk.edition(row("AAAG", name="Alpha AG"))
    assert brief(desk.amend(row("AAA[-F-]{+G+}", name="Alpha AG"))) == [
        ("changed", "AAAG", ("product_id", "AAAF", "AAAG"))
    ]
    assert desk.value("AAAG") == "50"


def test_an_amendments_stale_row_does_not_undo_what_an_edition_has_caught(desk):
    desk.edition(row("AFRG"))
    desk.edition(row("AFRG", min_block_tes="75"), on=JAN_13)
    assert brief(desk.amend(row("AFRG"), inserted(row("NEWF")), on=JAN_20)) == [("added", "NEWF")]


def test_an_answer_does_not_hide_that_an_edition_is_ahead_of_the_marks_of_its_day(desk):
    desk.edition(row("AFRG"))
    desk.edition(row("AFRG", min_block_tes="75"), on=JAN_20)
    [review] = [
        e
        for e in desk.amend(row("AFRG", min_block_tes="5075"), inserted(row("NEWF")), on=JAN_27)
        if e.type == "review.needed"
    ]
    reviews.resolve(desk.context, review.id, {"min_block_tes": "75"})
    desk.amend(row("AFRG", min_block_tes="[-50-]{+75+}"), on=JAN_27)
    assert [desk.value("AFRG", on=day) for day in (JAN_20, JAN_27)] == ["50", "75"]
