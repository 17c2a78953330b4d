import json
import signal
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta

from notifier.demo.server import Reply
from tests.support.databases import OwnServer
from tests.support.desk import futures
from tests.support.pdfs import amendment, consolidated, row
from tests.support.receivers import WebhookReceiver
from tests.support.site import running_site

TODAY = datetime.now(UTC).date()
RAISED = amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}")), as_of=TODAY + timedelta(days=9))


@contextmanager
def service(notifier, site):
    """Stopped as systemd would stop it. It must then leave cleanly."""
    notifier.env |= {"NOTIFIER_EUREX__BASE_URL": site.url, "NOTIFIER_EUREX__POLL_SECONDS": "0.3"}
    with notifier.start("run") as process:
        try:
            yield process
            process.send_signal(signal.SIGTERM)
            assert "Traceback" not in process.communicate(timeout=60)[1]
            assert process.returncode == 0
        finally:
            process.kill()


def line_with(stream, words):
    return next(line for line in stream if words in line)


def test_events_are_printed_until_someone_subscribes(notifier):
    with running_site() as site:
        site.publish_annexes(TODAY, consolidated(futures(row("AFRG"))))
        site.publish(TODAY, RAISED)
        with service(notifier, site) as process:
            assert "AFRG AFRG AG: minimum block trade size 50 → 75" in line_with(process.stdout, "AFRG")


def test_a_failing_site_is_told_in_a_json_line_and_tried_until_it_works(notifier):
    notifier.env["NOTIFIER_LOG__FORMAT"] = "json"
    with running_site() as site:
        site.publish(TODAY, RAISED)
        site.faults["circulars"] = Reply(503)
        with service(notifier, site) as process:
            entry = json.loads(line_with(process.stderr, "503"))
            assert entry["level"] == "warning"
            site.faults.clear()
            assert line_with(process.stdout, "50 → 75")


def test_two_services_on_one_database_send_each_event_once(notifier, database_url):
    notifier.env["NOTIFIER_DATABASE_URL"] = database_url
    with running_site() as site, WebhookReceiver() as receiver:
        site.publish_annexes(TODAY, consolidated(futures(row("AFRG"))))
        site.publish(TODAY)
        [subscription] = notifier.json("subscriptions", "add", "webhook", receiver.url)
        with ExitStack() as stack:
            for process in [stack.enter_context(service(notifier, site)) for _ in range(2)]:
                line_with(process.stderr, "Watching")
            site.publish(TODAY, RAISED)
            receiver.wait_for(2)
        assert receiver.events(subscription["secret"]) == notifier.json("events")
        assert len(site.asked("file-")) == 1


def test_the_service_outlasts_a_crash_of_postgresql(notifier):
    with OwnServer() as server, running_site() as site, WebhookReceiver() as receiver:
        notifier.env["NOTIFIER_DATABASE_URL"] = server.url
        site.publish_annexes(TODAY, consolidated(futures(row("AFRG"))))
        site.publish(TODAY)
        [subscription] = notifier.json("subscriptions", "add", "webhook", receiver.url)
        with service(notifier, site) as process:
            line_with(process.stderr, "Watching")
            server.crash()
            line_with(process.stderr, "Polling failed and will be tried again")
            site.publish(TODAY, RAISED)
            server.start()
            receiver.wait_for(2)
        assert receiver.events(subscription["secret"]) == notifier.json("events")
