import pytest

from tests.interface.describe import describe
from tests.interface.snapshot import breaks, released


def test_nothing_that_was_released_is_dropped_renamed_or_newly_required():
    assert breaks(released(), describe()) == []


@pytest.mark.parametrize(
    "fact",
    [
        "notifier specs --as-of: string",
        "notifier specs --format = xlsx",
        "notifier history prints effective_date",
        "table product_list.product_isin",
        "api.Document.edits.before",
        "event.type = corporate_action.updated",
        "GET /api/v1/events ?after: string",
        "GET /api/v1/events 200.events[]: event",
        "GET /feeds/{}/calendar.ics",
        "settings.eurex.poll_seconds: number",
        "event.type = product.observed",
        "event.data.changes.*.old: string",
        "api.compare takes baseline in place 2",
    ],
)
def test_a_loss_is_noticed(fact):
    assert breaks(released(), [kept for kept in released() if kept != fact]) == [f"gone: {fact}"]


def test_only_what_is_new_may_make_new_demands():
    added = ["notifier later", "notifier later requires --when", "notifier specs --quiet: flag"]
    assert breaks(released(), released() + added) == []
    for demand in ("notifier specs requires --table", "POST /api/v1/subscriptions body requires name"):
        assert breaks(released(), [*released(), demand]) == [f"new demand: {demand}"]
