import pytest
from sqlalchemy import event as sql_event

from notifier.channels.errors import SendError
from notifier.delivery import subscriptions
from notifier.delivery.deliveries import list_attempts, list_deliveries
from notifier.delivery.probe import probe_subscriber
from notifier.delivery.sender import deliver_due
from notifier.delivery.subscriptions.declared import sync_declared
from notifier.delivery.subscriptions.rows import new_secret
from notifier.errors import ConflictError, InputError, NotFoundError, NotifierError
from notifier.startup import opened
from tests.support.events import changed, many, publish
from tests.support.receivers import DROP, Reply
from tests.support.tuning import ONE_DATABASE, tuned


@pytest.mark.parametrize(
    ("channel", "target", "options", "message"),
    [
        ("sms", "123", {}, "channel: choose"),
        ("webhook", "hooks.test/SECRET", {}, "starts with https://"),
        ("webhook", "https://hooks.test:port/SECRET", {}, "port is malformed"),
        ("webhook", "https://hooks.test/SECRET\nx", {}, "no spaces"),
        ("webhook", "http://127.0.0.1/SECRET", {}, "allowed_networks"),
        ("slack", "https://[::ffff:127.0.0.1]/SECRET", {}, "not a public address"),
        ("slack", "xoxb-SECRET", {}, "or a channel"),
        ("email", "a@example.com\nBcc: b@example.com", {}, "one mail address"),
        ("email", "a@example.com", {"digest_at": "25:00"}, "like 07:00"),
        ("email", "a@example.com", {"timezone": "new york"}, "like America/New_York"),
        ("slack", "#trading", {"digest_at": "08:00"}, "only for email"),
        ("slack", "#trading", {"name": "sub_1"}, "name: give"),
    ],
)
def test_bad_input_is_named_and_stores_nothing(sqlite_context, channel, target, options, message):
    context = tuned(sqlite_context, delivery={"allowed_networks": ""})
    with pytest.raises(InputError, match=message) as caught:
        subscriptions.add(context, channel, target, **options)
    assert "SECRET" not in str(caught.value)
    assert subscriptions.list_all(context) == []


@pytest.mark.parametrize(
    ("channel", "target", "shown"),
    [
        ("slack", "https://slack.test/services/T0/B0/abc", "https://slack.test/…"),
        ("webhook", "https://me:pw@hooks.test/eurex/a8Bc93kLm2?k=v", "https://…@hooks.test/eurex/…?…"),
    ],
)
def test_secret_parts_of_a_target_are_masked(sqlite_context, channel, target, shown):
    assert subscriptions.add(sqlite_context, channel, target).subscriber.target == shown


def test_a_name_is_taken_once(context, secret):
    with pytest.raises(ConflictError, match="already"):
        subscriptions.add(context, "slack", "#trading", name="desk")


def test_pausing_in_mid_queue_stops_at_once_and_keeps_the_rest(context, hook, secret):
    ids = publish(context, many(3))
    hook.decide = lambda _: subscriptions.pause(context, "desk") and None
    deliver_due(context)
    assert hook.ids == ids[:1]
    hook.decide = lambda _: None
    subscriptions.resume(context, "desk")
    deliver_due(context)
    assert hook.ids == ids


def test_removing_in_mid_queue_leaves_nothing_behind(context, hook, secret):
    publish(context, many(3))
    hook.decide = lambda _: subscriptions.remove(context, "desk") and None
    deliver_due(context)
    assert (len(hook.requests), list_deliveries(context), list_attempts(context)) == (1, [], [])
    with pytest.raises(NotFoundError):
        subscriptions.get(context, "desk")


def test_a_new_target_gets_the_queue_and_no_blame_for_the_old_one(context, hook, other_hook, secret):
    ids = publish(context, many(2))
    hook.decide = lambda _: subscriptions.edit(context, "desk", target=other_hook.url) and 410
    deliver_due(context)
    assert [event["id"] for event in other_hook.events(secret)] == ids


def test_a_test_message_reaches_each_channel_and_is_logged(context, hook, secret, slack, mail_server):
    context = tuned(context, smtp=mail_server.settings)
    subscriptions.add(context, "slack", slack.url)
    subscriptions.add(context, "email", "desk@example.com")
    for one in subscriptions.list_all(context):
        subscriptions.send_test(context, one.id)
    assert hook.events(secret)[0]["type"] == "subscription.test"
    assert "reports no change" in slack.texts[0]
    assert "reports no change" in mail_server.mails[0].get_content()
    hook.script.append(500)
    with pytest.raises(SendError, match="HTTP 500"):
        subscriptions.send_test(context, "desk")
    assert [attempt.error for attempt in list_attempts(context)] == ["HTTP 500", None, None, None]


def test_probes_send_no_message_and_say_what_to_do(sqlite_context, hook, slack, mail_server):
    context = tuned(sqlite_context, smtp=mail_server.settings)
    targets = {"webhook": hook.url, "slack": slack.url, "email": "desk@example.com"}
    added = [subscriptions.add(context, *pair).subscriber for pair in targets.items()]
    for one in added:
        probe_subscriber(context, one)
    assert (hook.requests[0].method, slack.accepted, mail_server.raw) == ("HEAD", [], [])
    hook.script.append(DROP)
    slack.script.append(Reply(404, "no_service"))
    mail_server.refused.add("desk@example.com")
    for one, cause in zip(added, ("dropped", "no_service", "550"), strict=True):
        with pytest.raises(NotifierError, match=f"{cause}.*subscriptions edit {one.id}"):
            probe_subscriber(context, one)


@pytest.fixture
def declare(context, hook, monkeypatch):
    monkeypatch.setenv("DESK_URL", hook.url)
    monkeypatch.setenv("DESK_SECRET", new_secret())
    entry = {"name": "desk", "channel": "webhook", "target_env": "DESK_URL", "secret_env": "DESK_SECRET"}

    def sync(*changes):
        sync_declared(tuned(context, subscriptions=[entry | change for change in changes]))

    return sync


def test_a_declared_subscription_follows_file_and_environment(context, hook, declare, monkeypatch):
    monkeypatch.setenv("DESK_SECRET", old := new_secret())
    declare({})
    monkeypatch.setenv("DESK_SECRET", new := new_secret())
    declare({"products": ["P001"]})
    ids = publish(context, many(3))
    deliver_due(context)
    assert [event["id"] for event in hook.events(old) + hook.events(new)] == [ids[1], ids[1]]
    with pytest.raises(ConflictError, match="config file"):
        subscriptions.remove(context, "desk")


def test_nothing_is_written_without_a_difference_or_without_the_secrets(context, declare, monkeypatch):
    declare({"products": ["afrg"]})
    commits = []
    sql_event.listen(context.database.engine, "commit", commits.append)
    monkeypatch.delenv("DESK_URL")
    declare({"products": ["afrg"]})
    assert commits == []
    declare({})
    assert len(commits) == 1


def test_one_dropped_from_the_file_gets_nothing_until_it_is_put_back(context, hook, declare):
    declare({})
    declare()
    ids = publish(context, [changed()])
    deliver_due(context)
    assert (subscriptions.get(context, "desk").status, hook.ids) == ("undeclared", [])
    declare({})
    deliver_due(context)
    assert hook.ids == ids


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([{"target_env": "UNSET_URL"}], "UNSET_URL is not set"),
        ([{"secret_env": "DESK_URL"}], "DESK_URL must be whsec_"),
        ([{"types": ["product.change"]}], "Did you mean product.changed"),
        ([{}, {}], "used twice"),
    ],
)
@ONE_DATABASE
def test_a_bad_declaration_is_named(declare, changes, message):
    with pytest.raises(InputError, match=f"'desk' in the config file.*{message}"):
        declare(*changes)


def test_a_command_without_the_config_file_retires_nobody(context, declare):
    declare({})
    with opened(context.settings):
        assert [one.status for one in subscriptions.list_all(context)] == ["active"]
