"""Whether a row is a fact does not depend on the order in which documents arrive."""

from datetime import date
from itertools import permutations

import pytest

from notifier.ingest import import_specs, reread, withdraw
from notifier.reading.spreadsheet import read_specs
from notifier.store import events as log
from notifier.use_cases import reviews
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, brief, futures
from tests.support.pdfs import amendment, closing, inserted, row, struck
from tests.support.speed import read_here

RAISED = {"min_block_tes": "[-50-]{+75+}"}
FEB_3 = date(2025, 2, 3)


def open_reviews(desk):
    return [item.event.data.product_id for item in reviews.list_reviews(desk.context)]


def ever_told(desk, field):
    """Every change of that field, retracted or not."""
    with desk.context.database.read() as session:
        changes = [entry.event.data.changes.get(field) for entry in log.matching(session)]
    return [(change.old, change.new) for change in changes if change]


def give_import(desk, product, on, **cells):
    text = f"table,product_id,{','.join(cells)}\nstock_futures,{product},{','.join(cells.values())}\n"
    return import_specs(desk.context, "specs.csv", read_specs(text.encode(), "specs.csv"), on).events


def assert_reread_changes_nothing(desk):
    results = list(reread(desk.context, read=read_here))
    assert [(result.events, result.specs_changed) for result in results] == [([], False)] * len(results)


@pytest.mark.parametrize("amendment_first", [False, True])
@pytest.mark.parametrize(
    ("field", "true", "misread"), [("contract_size", "10", "1050"), ("name", "Air France-KLM", "Air France")]
)
def test_a_misreading_is_a_review_and_never_told(desk, amendment_first, field, true, misread):
    documents = [
        lambda: desk.edition(row("AFRG", **{field: true})),
        lambda: desk.amend(row("AFRG", **{field: misread}, **RAISED)),
    ]
    for give in reversed(documents) if amendment_first else documents:
        give()
    assert (desk.value("AFRG", field), open_reviews(desk), ever_told(desk, field)) == (true, ["AFRG"], [])
    assert desk.value("AFRG", field, on=JAN_13) != misread
    assert_reread_changes_nothing(desk)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_second_amendment_does_not_vouch_for_the_same_misreading(desk, order):
    documents = [
        lambda: desk.edition(row("AFRG", contract_size="10")),
        lambda: desk.amend(row("AFRG", contract_size="1050", **RAISED)),
        lambda: desk.amend(row("AFRG", contract_size="1050", tick_size="[-0.0001-]{+0.01+}"), on=JAN_20),
    ]
    for number in order:
        documents[number]()
    assert (desk.value("AFRG", "contract_size"), open_reviews(desk)) == ("10", ["AFRG", "AFRG"])
    assert ever_told(desk, "contract_size") == []


def test_two_misreadings_with_a_true_row_between_them_do_not_vouch_for_each_other(desk):
    for day, size in ((JAN_13, "1050"), (JAN_20, "10"), (JAN_27, "1050")):
        desk.amend(row("AFRG", contract_size=size), on=day)
    desk.edition(row("AFRG", contract_size="10"))
    assert {desk.value("AFRG", "contract_size", day) for day in (JAN_13, JAN_20, JAN_27)} == {"10"}


def test_a_copy_of_the_same_day_does_not_step_in_for_a_misread_row(desk):
    desk.amend(row("AFRG", contract_size="1050", **RAISED))
    desk.amend(row("AFRG", contract_size="1050", **RAISED), row("ADSG"), language="de")
    desk.edition(row("AFRG", contract_size="10"), row("ADSG"))
    assert (desk.value("AFRG", "contract_size"), ever_told(desk, "contract_size")) == ("10", [])


def test_an_earlier_edition_shows_the_misreading_of_a_later_one(desk):
    desk.edition(row("AFRG", contract_size="1050"), on=JAN_20)
    desk.edition(row("AFRG", contract_size="10"))
    assert (desk.value("AFRG", "contract_size"), open_reviews(desk)) == ("10", ["AFRG"])
    assert_reread_changes_nothing(desk)


def test_an_import_shows_a_misreading_and_subscribers_hear_of_it(desk):
    desk.amend(row("AFRG", contract_size="1050", **RAISED))
    events = give_import(desk, "AFRG", JAN_6, contract_size="10")
    assert ("needed", "AFRG") in brief(events)
    assert (desk.value("AFRG", "contract_size"), ever_told(desk, "contract_size")) == ("10", [])


def test_a_late_amendment_shows_that_a_row_which_had_passed_is_misread(desk):
    desk.edition(row("AFRG", contract_size="500"))
    desk.amend(row("AFRG", contract_size="1050", **RAISED), on=JAN_20)
    assert desk.value("AFRG", "contract_size") == "1050"
    events = desk.amend(row("AFRG", contract_size="[-500-]{+10+}"))
    assert ("changed", "AFRG", ("contract_size", "500", "10")) in brief(events)
    assert (desk.value("AFRG", "contract_size"), open_reviews(desk)) == ("10", ["AFRG"])


def test_what_is_held_back_for_a_silent_document_still_reaches_subscribers(desk):
    desk.amend(row("AFRG", contract_size="1050", **RAISED), on=JAN_20, alert="never")
    events = desk.amend(row("AFRG", contract_size="[-500-]{+10+}"))
    [change] = (event for event in events if "contract_size" in event.data.changes)
    assert not change.data.backfilled


@pytest.mark.parametrize("cell", [{"name": "AFRG AG & Co"}, {"contract_size": "10"}])
def test_a_later_edition_takes_back_no_row_that_has_passed(desk, cell):
    desk.amend(row("AFRG", contract_size="1050", **RAISED))
    assert (
        desk.edition(row("AFRG", **{"contract_size": "1050", "min_block_tes": "75"} | cell), on=JAN_27) == []
    )
    assert (desk.value("AFRG", on=JAN_13), open_reviews(desk)) == ("75", [])
    assert_reread_changes_nothing(desk)


@pytest.mark.parametrize("old", [{"on": date(2021, 3, 1)}, {"on": date(2024, 12, 2), "alert": "never"}])
def test_an_old_or_backfilled_amendment_takes_back_no_row_that_has_passed(desk, old):
    desk.edition(row("RDSF", name="Shell plc"))
    desk.amend(row("RDSF", name="Shell plc", **RAISED))
    events = desk.amend(row("RDSF", name="Royal Dutch Shell plc", contract_size="1000"), **old)
    assert [event for event in events if event.type in ("event.retracted", "review.needed")] == []
    assert (desk.value("RDSF"), desk.value("RDSF", "contract_size")) == ("75", "100")
    assert_reread_changes_nothing(desk)


def test_an_old_edition_does_not_take_back_the_removal_of_a_product_listed_since(desk):
    desk.amend(struck(row("NEWF")))
    desk.edition(row("AFRG"), on=date(2020, 1, 6))
    assert open_reviews(desk) == []


def test_a_row_with_a_later_day_of_its_own_is_held_against_an_edition_before_that_day(desk):
    later = "The amendments to Annex A shall take effect on 3 February 2025."
    desk.ingest(amendment(futures(row("AFRG", contract_size="1050", **RAISED)), later, closing(JAN_13)))
    desk.edition(row("AFRG", contract_size="10"), on=JAN_20)
    assert (ever_told(desk, "contract_size"), open_reviews(desk)) == ([], ["AFRG"])


def test_a_misread_id_is_found_out_when_a_product_of_its_name_comes(desk):
    desk.amend(row("SCO", name="Scor SE", **RAISED))
    give_import(desk, "SCOI", JAN_6, name="Scor SE", contract_size="100", min_block_tes="50")
    assert (desk.value("SCO"), open_reviews(desk)) == ("unlisted", ["SCOI"])


def test_a_misread_id_casts_no_doubt_on_a_later_edition(desk):
    desk.edition(row("SCOI", name="Scor SE", min_block_tes="75"), on=JAN_27)
    desk.amend(row("SCO", name="Scor SE", **RAISED))
    events = desk.edition(row("SCOI", name="Scor SE"))
    assert ("added", "SCO") not in brief(events)
    assert (desk.value("SCOI"), desk.value("SCO")) == ("75", "unlisted")
    assert_reread_changes_nothing(desk)


def test_a_row_that_loses_its_spec_is_screened_again_when_the_table_is_known_whole(desk):
    desk.amend(inserted(row("NEWF")))
    addition = desk.last.sha256
    desk.amend(struck(row("NEWF")), on=JAN_27)
    withdraw(desk.context, addition)
    desk.edition(row("AFRG"))
    assert open_reviews(desk) == ["NEWF"]


def test_an_unmarked_row_under_a_misread_id_does_not_vouch_for_itself(desk):
    desk.amend(row("SCO", name="Scor SE"), row("AFRG", **RAISED))
    events = desk.edition(row("SCOI", name="Scor SE"), row("AFRG"))
    assert brief(events) == [("needed", "SCOI")]


def test_an_odd_value_that_a_later_amendment_strikes_is_true(desk):
    desk.amend(row("AFRG", contract_size="1050", **RAISED))
    desk.amend(row("AFRG", contract_size="[-1050-]{+500+}", min_block_tes="75"), on=JAN_27)
    desk.edition(row("AFRG", contract_size="10"))
    assert (desk.value("AFRG", "contract_size", JAN_20), open_reviews(desk)) == ("1050", [])


def test_nothing_is_retracted_or_asked_about_a_row_before_its_new_verdict(desk):
    desk.amend(row("AFRG", contract_size="1050", **RAISED), on=JAN_20, announced_date=JAN_20)
    events = desk.amend(row("AFRG", contract_size="10", **RAISED), announced_date=JAN_13)
    retraction, change, review = (event for event in events if event.type != "amendment.published")
    assert (retraction.data.replaced_by, change.data.effective_date) == (change.id, JAN_13)
    assert "glued" in review.data.reason


def test_a_later_edit_casts_no_doubt_on_the_value_that_it_strikes(desk):
    desk.amend(row("AFRG", name="Air France", **RAISED))
    events = desk.amend(row("AFRG", name="Air France{+-KLM+}", min_block_tes="75"), on=JAN_27)
    assert brief(events) == [("changed", "AFRG", ("name", "Air France", "Air France-KLM"))]
    assert_reread_changes_nothing(desk)


@pytest.mark.parametrize("by_import", [False, True])
def test_a_product_that_becomes_known_can_be_removed(desk, by_import):
    desk.edition(row("AFRG"))
    assert brief(desk.amend(struck(row("NEWF")), on=JAN_27)) == [("needed", "NEWF")]
    events = (
        give_import(desk, "NEWF", JAN_13, name="NEWF AG") if by_import else desk.amend(inserted(row("NEWF")))
    )
    assert ("removed", "NEWF") in brief(events)
    assert (open_reviews(desk), desk.value("NEWF", on=FEB_3)) == ([], "unlisted")


def test_a_withdrawal_lifts_the_doubt_that_its_document_had_raised(desk):
    desk.edition(row("AFRG", contract_size="500"))
    desk.amend(row("AFRG", contract_size="[-500-]{+10+}"))
    wrong = desk.last.sha256
    assert brief(desk.amend(row("AFRG", contract_size="1050", **RAISED), on=JAN_20)) == [("needed", "AFRG")]
    withdraw(desk.context, wrong)
    assert (desk.value("AFRG"), open_reviews(desk)) == ("75", [])
