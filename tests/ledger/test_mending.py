"""Format 0004 could store a step wrongly and without an event. Reading again puts it right with one."""

from dataclasses import replace

import pytest
from sqlalchemy import update

from notifier.ingest import reread
from notifier.reading.read import read_document
from notifier.specs.events import Change
from notifier.store.ledger import steps
from notifier.store.models.specs import StepRecord
from tests.ledger.papers import (
    RAISE,
    RAISED,
    alpha,
)
from tests.support.desk import JAN_20, brief
from tests.support.pdfs import inserted, row, struck


def inherit(desk, product, **wrong):
    """Marks all steps as the old format's, after giving the product a last one with these attributes."""
    with desk.context.database.write() as session:
        stored = steps.about(session, "stock_futures", [product])
        if wrong:
            extra = replace(stored[-1], **{"effective_date": JAN_20, "changes": {}} | wrong)
            steps.replace(session, "stock_futures", [product], [*stored, extra])
        session.connection().execute(update(StepRecord).values(inherited=True))


def read_again(desk):
    return [event for result in reread(desk.context, read=read_document) for event in result.events]


def test_a_wrong_removal_is_mended_by_an_addition_that_stands(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    inherit(desk, "AFRG", action="removed", values={"name": "AFRG AG"})
    [event] = read_again(desk)
    assert (event.type, event.data.mends, event.data.effective_date) == ("product.added", True, JAN_20)
    assert (event.data.values["min_block_tes"], read_again(desk)) == ("75", [])


def test_a_wrong_addition_is_mended_by_a_removal_that_stands_while_it_is_true(desk):
    desk.edition(row("AFRG"))
    desk.amend(struck(row("AFRG")))
    inherit(desk, "AFRG", action="added")
    [event] = read_again(desk)
    assert (event.type, event.data.mends, event.data.name) == ("product.removed", True, "AFRG AG")
    assert read_again(desk) == []
    assert ("retracted", "AFRG") in brief(desk.amend(inserted(row("AFRG")), on=JAN_20))


def test_a_mended_value_is_retracted_once_it_is_no_longer_true(desk):
    desk.edition(row("AFRG"))
    inherit(desk, "AFRG", action="changed", changes={"min_block_tes": Change(old="50", new="25")})
    assert brief(read_again(desk)) == [("changed", "AFRG", ("min_block_tes", "25", "50"))]
    assert brief(desk.amend(row("AFRG", currency="[-EUR-]{+CHF+}"))) == [
        ("changed", "AFRG", ("currency", "EUR", "CHF"))
    ]
    assert brief(desk.amend(RAISED)) == [("retracted", "AFRG"), RAISE]


@pytest.mark.parametrize(
    "wrong",
    [
        {"action": "removed"},
        {"action": "changed", "changes": {"min_block_tes": Change(old="50", new="25")}},
    ],
    ids=["removed", "changed"],
)
def test_a_step_of_a_product_that_is_not_listed_needs_no_mending(desk, wrong):
    desk.edition(row("AFRG"))
    desk.amend(struck(row("AFRG")))
    inherit(desk, "AFRG", **wrong)
    assert read_again(desk) == []


@pytest.mark.parametrize(
    "right",
    [
        {"action": "added"},
        {"action": "changed", "changes": {"min_block_tes": Change(old="25", new="50")}},
        {"action": "changed", "changes": {"product_id": Change(old="AFRF", new="AFRG")}},
    ],
    ids=["added", "changed", "renamed"],
)
def test_a_step_that_ends_in_the_truth_needs_no_mending(desk, right):
    desk.edition(row("AFRG"))
    inherit(desk, "AFRG", **right)
    assert read_again(desk) == []


@pytest.mark.parametrize("edit", [RAISED, struck(row("AFRG")), inserted(alpha())], ids=["cell", "row", "new"])
def test_a_step_that_had_an_event_is_retracted_and_not_mended(desk, edit):
    desk.edition(row("AFRG"))
    desk.amend(edit)
    inherit(desk, "AFRG")
    events = desk.amend(row("FILA"), replaces=desk.last.sha256)
    assert [kind for kind, *_ in brief(events)] == ["retracted"]


def test_a_step_that_a_new_event_puts_right_is_not_mended_as_well(desk):
    desk.edition(row("AFRG"))
    inherit(desk, "AFRG", action="changed", changes={"min_block_tes": Change(old="50", new="25")})
    assert brief(desk.amend(RAISED, on=JAN_20)) == [RAISE]


def test_a_wrong_removal_that_a_new_addition_puts_right_is_not_mended_as_well(desk):
    desk.edition(row("AFRG"))
    inherit(desk, "AFRG", action="removed")
    assert brief(desk.amend(inserted(row("AFRG")), on=JAN_20)) == [("added", "AFRG")]
