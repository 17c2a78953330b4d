"""The list as the service fetches it."""

from dataclasses import replace

import pytest

from notifier.delivery.alerts import active_alerts
from notifier.demo.server import Reply
from notifier.doctor.memory import PassingMemory
from notifier.doctor.sources import check_site
from notifier.eurex.errors import LayoutError
from notifier.eurex.links import read_list_link
from notifier.settings.sources import SourceSettings
from notifier.sources import poll
from notifier.use_cases.status import status
from tests.support.desk import brief
from tests.support.lists import FILLERS, list_file, listed
from tests.support.site import running_site


@pytest.fixture
def site(clock):
    with running_site() as made:
        made.publish(clock().date())
        made.publish_list(list_file([listed("AFRG"), *FILLERS]))
        yield made


@pytest.fixture
def watching(site, sqlite_context):
    without_rules = sqlite_context.settings.model_copy(update={"sources": SourceSettings(rules=False)})
    return site.watched_by(replace(sqlite_context, settings=without_rules))


def finding(context):
    return next(
        one for one in check_site(context.settings, PassingMemory(), print) if one.check == "Product list"
    )


def test_the_list_is_found_anew_at_each_periodic_check_and_costs_an_idle_poll_nothing(site, watching, clock):
    assert poll(watching).events == []
    site.publish_list(list_file([listed("AFRG", currency="CHF"), *FILLERS]))
    site.requests.clear()
    assert (poll(watching).events, len(site.requests)) == ([], 1)
    clock.advance(hours=4)
    events = poll(watching).events
    assert brief(events) == [("changed", "AFRG", ("currency", "EUR", "CHF"))]
    assert (events[0].data.source.url, events[0].data.source.lines) == (
        site.url + site.product_list.path,
        (2, 2),
    )
    assert (finding(watching).status, status(watching).product_list.day) == ("ok", watching.today())


def test_a_site_without_the_list_is_one_alert_and_no_failure(site, watching):
    site.faults["productSearch"] = Reply(404)
    assert poll(watching).failures == poll(watching, everything=True).failures == []
    assert [alert.key for alert in active_alerts(watching)] == ["source: product_list"]
    assert {one.name: one.condition for one in status(watching).sources}["product_list"] == "missing"
    assert finding(watching).status == "warning"


@pytest.mark.parametrize(
    ("content", "expected"), [(b"", "failed"), (list_file([listed("AFRG", tick_size="?")]), "warning")]
)
def test_the_doctor_says_what_is_wrong_with_the_file(site, watching, content, expected):
    site.publish_list(content + b"\n")
    assert finding(watching).status == expected


def test_among_several_files_only_the_name_decides():
    page = "".join(f'<a href="/resource/blob/{n}/h/data/{name}.csv">x</a>' for n, name in enumerate("ab"))
    with pytest.raises(LayoutError):
        read_list_link(page.encode(), "http://eurex.invalid/")
    named = page.replace("b.csv", "Product_List.csv").encode()
    assert read_list_link(named, "http://eurex.invalid/").blob == "1"
