"""What every source gets from the registry, shown on one that is made up."""

from dataclasses import replace
from datetime import timedelta

import pytest

from notifier.delivery.alerts import active_alerts
from notifier.demo.server import Reply
from notifier.doctor import sources as doctor
from notifier.doctor.memory import PassingMemory
from notifier.settings.sources import SourceSettings
from notifier.sources import poll, polling
from notifier.sources.amendments.source import AMENDMENTS, CIRCULARS
from notifier.sources.engine.looking import alone
from notifier.sources.engine.source import SiteSource
from notifier.sources.registry import SOURCES
from tests.support.site import running_site


def _fetch(visitor):
    return int(visitor.site.fetch("/extra"))


def _check(visit):
    _fetch(visit)
    yield from ()


# It borrows the switch of the rules page, whose place it takes.
EXTRA = SiteSource("rules", "The extra page", lambda _: timedelta(minutes=15), _fetch, _check)


@pytest.fixture
def site(monkeypatch, clock):
    monkeypatch.setattr(polling, "GROUPS", (replace(AMENDMENTS, sources=(CIRCULARS,)), alone(EXTRA)))
    monkeypatch.setattr(doctor, "SOURCES", (CIRCULARS, EXTRA))
    with running_site() as made:
        made.publish(clock().date())
        made.faults["/extra"] = Reply(200, b"1")
        yield made


@pytest.fixture
def watching(site, sqlite_context):
    return site.watched_by(sqlite_context)


def switched(context, **switches):
    return replace(
        context, settings=context.settings.model_copy(update={"sources": SourceSettings(**switches)})
    )


def alerts(context):
    return [alert.key for alert in active_alerts(context)]


def test_every_source_has_a_switch_and_every_switch_a_source():
    assert sorted(source.name for source in SOURCES) == sorted(SourceSettings.model_fields)


@pytest.mark.parametrize(
    ("minutes", "everything", "looks"), [(14, False, 0), (15, False, 1), (1, True, 1), (-600, False, 1)]
)
def test_a_source_is_looked_at_when_due_or_asked_for_or_the_clock_was_set_back(
    site, watching, clock, minutes, everything, looks
):
    poll(watching)
    site.requests.clear()
    clock.advance(minutes=minutes)
    poll(watching, everything=everything)
    assert len(site.asked("/extra")) == looks


def test_a_missing_source_is_one_alert_and_no_failure(site, watching):
    site.faults["/extra"] = Reply(404)
    assert [poll(watching).failures for _ in range(3)] == [[], [], []]
    assert (alerts(watching), len(site.asked("/extra"))) == (["source: rules"], 1)
    assert [*doctor.check_site(watching.settings, PassingMemory(), print)][-1].status == "warning"
    site.faults["/extra"] = Reply(200, b"1")
    for _ in range(5):
        poll(watching, everything=True)
    assert alerts(watching) == []


@pytest.mark.parametrize("reply", [Reply(403), Reply(200, b"no number")])
def test_a_failing_source_is_tried_at_each_poll_and_has_its_own_alert(site, watching, reply):
    site.faults["/extra"] = reply
    assert [len(poll(watching).failures) for _ in range(5)] == [1] * 5
    assert alerts(watching) == ["source: rules"]


def test_failing_circulars_hold_up_no_other_source_and_an_outage_is_one_alert(site, watching):
    site.faults |= {"circulars": Reply(403), "/extra": Reply(403)}
    assert [len(poll(watching).failures) for _ in range(5)] == [2] * 5
    assert alerts(watching) == ["polling"]


@pytest.mark.parametrize(("switch", "path"), [("circulars", "circular"), ("rules", "/extra")])
def test_a_source_that_is_switched_off_is_never_asked(site, watching, switch, path):
    context = switched(watching, **{switch: False})
    poll(context, everything=True)
    findings = list(doctor.check_site(context.settings, PassingMemory(), print))
    assert site.requests
    assert site.asked(path) == []
    assert [finding.check for finding in findings if finding.status == "note"] == [switch.capitalize()]


def test_circulars_that_are_switched_off_are_not_called_quiet(watching, clock):
    poll(watching)
    clock.advance(days=30)
    poll(switched(watching, circulars=False))
    assert alerts(watching) == []
