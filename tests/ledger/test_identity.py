"""Which product a row is about."""

from datetime import date

import pytest

from notifier.use_cases import catalogue
from tests.support.desk import JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief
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
