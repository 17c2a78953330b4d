"""Years with daily lists hold, and each of their checks fails where the service is made to err."""

from dataclasses import replace

import pytest

from tests.ledger.daily import exchange
from tests.ledger.daily.checks import Broken
from tests.ledger.daily.office import Office
from tests.ledger.daily.year import Year

STORIES = (
    *("corrected", "postponed", "withdrawn", "arrives late", "amended clause", "corporate action"),
    *(
        "list early",
        "list late",
        "list stale",
        "list cut",
        "list missed",
        "list-only move",
        "gap in the list",
    ),
)
SHORT_YEAR = {"seed": 21, "stories": 9, "share_of_days": 1}


@pytest.mark.parametrize("seed", [19, 24])
def test_a_year_with_every_kind_of_story_holds(seed, sqlite_url):
    with Office(sqlite_url) as office:
        tally = Year(seed, office).play()
    assert [story for story in STORIES if not tally[story]] == []


def test_a_year_with_daily_lists_on_postgresql(postgresql_url):
    with Office(postgresql_url) as office:
        assert Year(office=office, **SHORT_YEAR).play()["product.changed"]


class ListIsNeverRead(Office):
    def receive(self, paper):
        is_a_later_list = isinstance(paper, exchange.ListFile) and paper.day > exchange.START
        return [] if is_a_later_list else super().receive(paper)


class WebhookIsSparedTheList(Office):
    def deliver(self):
        super().deliver()
        self.webhook_events = [event for event in self.webhook_events if event["data"].get("basis") != "list"]


class CheckIsOutOfDate(Office):
    def check(self, some_records, day):
        return super().check([replace(record, pending=()) for record in some_records], exchange.START)


class ChatIsSparedTheList(Office):
    spared_channel = "slack"

    def subscribe(self, reader, channel, **criteria):
        if channel == self.spared_channel:
            criteria["tables"] = ["stock_futures", "contract_terms"]
        super().subscribe(reader, channel, **criteria)


class DigestIsSparedTheList(ChatIsSparedTheList):
    spared_channel = "email"


@pytest.mark.parametrize(
    ("erring_office", "check"),
    [
        (ListIsNeverRead, "the record"),
        (WebhookIsSparedTheList, "the mirror"),
        (CheckIsOutOfDate, "check"),
        (ChatIsSparedTheList, "the last word of the slack reader"),
        (DigestIsSparedTheList, "the last word of the email reader"),
    ],
)
def test_each_check_can_fail(erring_office, check, sqlite_url):
    with erring_office(sqlite_url) as office, pytest.raises(Broken, match=f"^{check}"):
        Year(office=office, **SHORT_YEAR).play()
