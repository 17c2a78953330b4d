import json
from dataclasses import replace

import pytest

from notifier.cli.main import main
from notifier.clock import system_clock
from tests.support.events import changed, many, publish, with_summary


@pytest.fixture
def context(sqlite_context):
    return replace(sqlite_context, clock=system_clock)


@pytest.fixture
def run(notifier, monkeypatch, capsys, tmp_path):
    """The command in this process, which saves a second a call."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.environ", notifier.env)
    monkeypatch.setattr("notifier.logs.start_logging", lambda settings: None)

    def call(*arguments, status=0):
        with pytest.raises(SystemExit) as end:
            main(list(arguments))
        out, err = capsys.readouterr()
        assert end.value.code == status, err
        return [json.loads(line) for line in out.splitlines()] if "--json" in arguments else out + err

    return call


def test_add_and_deliver_as_the_contract_says(notifier, context, hook, other_hook, slack):
    (added,) = notifier.json("subscriptions", "add", "webhook", hook.url)
    notifier("subscriptions", "add", "webhook", other_hook.url)
    notifier("subscriptions", "add", "slack", slack.url)
    other_hook.script.append(500)
    ids = publish(context, with_summary([changed()]))
    done = notifier("deliver", "--json")
    assert json.loads(done.stdout) == {"delivered": 3, "failed": 1, "pending": 2, "held": 0}
    assert "HTTP 500" in done.stderr
    assert [event["id"] for event in hook.events(added["secret"])] == ids
    assert "AFRG Air France-KLM: minimum block trade size 50 → 75" in slack.texts[0]


def test_sigterm_ends_deliver_with_nothing_repeated_or_left_leased(notifier, run, context, hook, secret):
    ids = publish(context, many(200))
    with notifier.start("deliver") as process:
        hook.decide = lambda _: process.terminate() if len(hook.requests) == 1 else None
        assert process.wait() == 0
    assert len(hook.ids) < 200
    run("deliver")
    assert hook.ids == ids


def test_a_subscription_from_add_to_remove(run, hook, tmp_path):
    (tmp_path / "watch.txt").write_text("BAS\n")
    options = (
        "--name",
        "desk",
        "--product",
        "afrg",
        "--products-file",
        "watch.txt",
        "--table",
        "stock_futures",
    )
    assert "whsec_" in run("subscriptions", "add", "webhook", hook.url, *options)
    run("subscriptions", "edit", "desk", "--table", "", "--min-severity", "high")
    run("subscriptions", "pause", "desk")
    listed = run("subscriptions", "list")
    assert "products AFRG, BAS; severity at least high" in listed
    assert "paused" in listed
    assert "whsec_" not in listed + str(run("subscriptions", "list", "--json"))
    run("subscriptions", "resume", "desk")
    (rotated,) = run("subscriptions", "rotate", "desk", "--json")
    run("subscriptions", "test", "desk")
    assert len(hook.events(rotated["secret"])) == 1
    run("subscriptions", "remove", "desk")
    assert "no subscription 'desk'" in run("subscriptions", "test", "desk", status=2)


def test_deliveries_are_listed_and_replayed(run, context, hook, secret):
    hook.script.append(422)
    ids = publish(context, many(2))
    assert "1 delivered, 1 failed, 1 waiting" in run("deliver")
    assert "HTTP 422" in run("deliveries", "list", "--status", "pending")
    assert "accepted 200" in run("deliveries", "attempts", "--subscription", "desk")
    assert run("deliveries", "replay", "--event", ids[0], "--json") == [{"queued": 1}]
    run("deliver")
    assert {one["status"] for one in run("deliveries", "list", "--json")} == {"delivered"}


def test_a_digest_is_previewed_and_sent_once(run, notifier, context, mail_server, tmp_path):
    assert "until smtp.host" in run("subscriptions", "add", "email", "desk@example.com")
    publish(context, [changed()])
    assert "smtp.host" in run("digest", "--send", status=2)
    run("digest", "--preview")
    assert "50 → 75" in (tmp_path / "digest.html").read_text()
    notifier.env |= mail_server.env | {"NOTIFIER_SMTP__SECURITY": "starttls"}
    assert "STARTTLS" in run("digest", "--send", status=1)
    notifier.env |= mail_server.env
    assert "desk@example.com: 1 new change" in run("digest", "--send")
    assert run("digest", "--send", "--json") == []
    assert len(mail_server.mails) == 1


def test_the_config_file_declares_subscriptions(run, tmp_path):
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/watch.txt").write_text("BAS")
    config = tmp_path / "etc/config.toml"
    config.write_text('[[subscriptions]]\nname="a"\nchannel="slack"\ntarget="#a"\nproducts_file="watch.txt"')
    (one,) = run("--config", str(config), "subscriptions", "list", "--json")
    assert (one["declared"], one["filter"]["products"]) == (True, ["BAS"])
    assert run("subscriptions", "list", "--json")[0]["status"] == "active"
    config.write_text("")
    assert run("--config", str(config), "subscriptions", "list", "--json")[0]["status"] == "undeclared"


def test_a_webhook_is_given_the_events_of_a_release(notifier, hook):
    notifier("subscriptions", "add", "webhook", hook.url, "--name", "risk")
    assert (
        "of the events of version 0.2" in notifier("subscriptions", "edit", "risk", "--release", "0.2").stdout
    )
    assert "It gets: everything." in notifier("subscriptions", "edit", "risk", "--release", "0.3").stdout
