import json
import ssl
from dataclasses import replace
from datetime import date

import pytest
import trustme

from notifier.delivery import subscriptions
from notifier.demo import pages, story
from notifier.demo.server import Reply, serving
from notifier.doctor.examine import examine
from notifier.settings import Settings
from tests.support import receivers
from tests.support.archives import zipped
from tests.support.pdfs import consolidated, row, table
from tests.support.site import running_site
from tests.support.speed import read_here

TODAY = date(2026, 12, 21)


@pytest.fixture
def site():
    with running_site() as made:
        opening, circular = story.opening_site(TODAY), story.redline_circular(TODAY)
        made.notices, made.editions = [circular, *opening.notices], opening.editions
        made.history = [replace(circular.files[1], blob=900, listed=TODAY)]
        yield made


@pytest.fixture
def check(site, sqlite_url):
    def run(save=None, **sections):
        usual = {
            "database_url": sqlite_url,
            "eurex": site.settings(),
            "delivery": {"allowed_networks": "127.0.0.0/8"},
        }
        return list(examine(Settings(**usual | sections), save, lambda _: None, read_here))

    return run


def named(findings, check):
    return [finding for finding in findings if finding.check == check]


def failed(findings):
    return [finding for finding in findings if finding.status == "failed"]


def test_the_command_reports_each_table_and_stores_nothing(notifier, site, tmp_path):
    notifier.env["NOTIFIER_EUREX__BASE_URL"] = site.url
    shown = notifier("doctor").stdout
    assert ["stock_futures", "9", "0", "0"] in [line.split() for line in shown.splitlines()]
    assert "105/26 of 21 December 2026; attachments: 2; it amends" in shown
    assert "Nothing failed" in shown
    assert list(tmp_path.iterdir()) == []


def test_a_failure_is_exit_1_and_says_what_to_do(notifier):
    with running_site() as gone:
        notifier.env["NOTIFIER_EUREX__BASE_URL"] = gone.url
    findings = map(json.loads, notifier("doctor", "--json", status=1).stdout.splitlines())
    [failure] = [finding for finding in findings if finding["status"] == "failed"]
    assert "refused" in failure["detail"]
    assert "HTTPS_PROXY" in failure["advice"]


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("circulars/1720!search", "Listing"),
        ("circular-", "Latest circular"),
        ("rules-regulations", "Rules page"),
        ("annexe", "Annexes"),
    ],
)
def test_one_broken_page_fails_only_its_own_check(check, site, page, expected):
    site.faults[page] = Reply(200, b"<html>Please log in</html>")
    [failure] = failed(check())
    assert (failure.check, bool(failure.advice)) == (expected, True)


def test_rows_that_are_not_read_clearly_are_counted(check, site):
    futures = table("stock_futures", row("AAAF"), row("BBBF", contract_size="ask us"))
    site.publish_annexes(TODAY, consolidated(futures, table("stock_options", row("AAA"))))
    [annexes] = named(check(), "Annexes")
    assert annexes.status == "warning"
    assert [(one.table, one.unclear + one.unread) for one in annexes.tables] == [
        ("stock_futures", 1),
        ("stock_options", 0),
    ]


def test_annexes_without_tables_are_a_failure(check, site):
    site.publish_annexes(TODAY, consolidated("Annex A has moved."))
    assert [finding.check for finding in failed(check())] == ["Annexes"]


def test_each_subscriber_is_probed_and_none_gets_a_message(check, context):
    with receivers.WebhookReceiver() as gone:
        subscriptions.add(context, "webhook", gone.url, name="gone")
    with receivers.SlackReceiver() as slack, receivers.SmtpReceiver() as smtp:
        subscriptions.add(context, "slack", slack.url, name="desk")
        declared = [{"name": "risk", "channel": "email", "target": "risk@example.com"}]
        operator = {"channel": "email", "target": "nobody@example.com"}
        smtp.refused.add(operator["target"])
        findings = check(
            database_url=context.settings.database_url,
            smtp=smtp.settings,
            subscriptions=declared,
            operator=operator,
        )
    outcomes = {one.detail.split()[0]: one.status for one in named(findings, "Subscriber")}
    assert outcomes == {"gone": "failed", "desk": "ok", "risk": "ok"}
    statuses = [named(findings, name)[0].status for name in ("Database", "Mail server", "Operator channel")]
    assert statuses == ["ok", "ok", "failed"]
    assert (slack.messages, smtp.raw, len(subscriptions.list_all(context))) == ([], [], 2)


@pytest.mark.parametrize("url", ["sqlite:///{}/file", "sqlite:///{}/file/below.db", "mysql://nobody"])
def test_a_database_that_cannot_be_used_fails_and_the_site_is_still_checked(check, tmp_path, url):
    (tmp_path / "file").write_text("This is no database. " * 20)
    findings = check(database_url=url.format(tmp_path))
    assert [finding.check for finding in failed(findings)] == ["Database"]
    assert named(findings, "Annexes")


def test_without_tesseract_it_says_what_to_install(check, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    [finding] = named(check(), "Tesseract")
    assert (finding.status, "apt install" in finding.advice) == ("warning", True)


def test_saving_keeps_what_the_site_sent_even_if_unreadable_and_nothing_of_the_user(check, site, tmp_path):
    site.faults["circular-"] = Reply(200, b"<html>A new design</html>")
    site.editions[0].name = "..%2F..%2Fannexe.pdf"
    with receivers.SlackReceiver() as slack:
        check(
            tmp_path / "report", subscriptions=[{"name": "our-desk", "channel": "slack", "target": slack.url}]
        )
    assert [path.name for path in tmp_path.iterdir()] == ["report"]
    saved = [path.read_bytes() for path in (tmp_path / "report").iterdir()]
    assert b"<html>A new design</html>" in saved
    assert site.editions[0].content in saved
    for private in ("SECRET", "our-desk", str(tmp_path)):
        assert private.encode() not in b"".join(saved)


def test_a_proxy_is_used_and_its_password_is_not_shown(check, site, monkeypatch):
    with serving(site.answer) as proxy:
        monkeypatch.setenv("http_proxy", proxy.replace("//", "//someone:hunter2@"))
        findings = check(eurex=site.settings(base_url="http://eurex.invalid"))
    assert failed(findings) == []
    assert all("proxy-authorization" in request.headers for request in site.requests)
    assert proxy.removeprefix("http://") in named(findings, "Network")[0].detail
    assert "hunter2" not in str(findings)


def test_a_private_certificate_authority_is_refused_until_ca_bundle_names_it(check, site, tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    listing = receivers.Reply(200, pages.listing(site.notices[:2], 3913, "/1!search", has_next=True).encode())
    with receivers.WebhookReceiver(tls) as server:
        server.decide = lambda _: listing
        eurex = site.settings(base_url=server.base_url)
        [refused] = named(check(eurex=eurex), "Listing")
        [trusted] = named(check(eurex=eurex, ca_bundle=tmp_path / "ca.pem"), "Listing")
    assert (refused.status, "ca_bundle" in refused.advice) == ("failed", True)
    assert trusted.detail.startswith("2 of 3,913 cards read")


def test_a_ca_bundle_without_certificates_is_named(check, tmp_path):
    (tmp_path / "ca.pem").write_text("none")
    assert [finding.check for finding in failed(check(ca_bundle=tmp_path / "ca.pem"))] == ["Network"]


def test_an_attachment_that_is_not_followed_is_a_warning_and_an_archive_is_opened(check, site):
    notice = site.notices[0]
    redline = notice.files[1]
    notice.files[1] = replace(redline, name="all.zip", content=zipped({"a.pdf": redline.content}))
    with running_site() as other:
        page = pages.circular(notice).replace(notice.files[0].path, f"{other.url}/elsewhere.pdf")
        site.faults[notice.path] = Reply(200, page.encode())
        elsewhere, inside = named(check(), "Attachment")
    assert (elsewhere.status, other.requests) == ("warning", [])
    assert "elsewhere.pdf" in elsewhere.detail
    assert "attachment_hosts" in elsewhere.advice
    assert inside.detail.startswith("a.pdf in all.zip: an amendment")
