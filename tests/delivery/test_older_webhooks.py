"""Webhooks that an earlier release stored."""

import pytest
from sqlalchemy import text

from notifier.delivery import subscriptions
from notifier.delivery.deliveries import replay
from notifier.delivery.digest_content import draft
from notifier.delivery.filters import Filter
from notifier.delivery.sender import deliver_due
from notifier.delivery.subscriptions.declared import sync_declared
from notifier.errors import InputError
from notifier.settings import Settings
from notifier.specs.events import EVENT_TYPES
from notifier.specs.releases import RELEASES
from notifier.startup import opened
from notifier.store.database import Database
from notifier.store.migrate import upgrade
from notifier.store.models.delivery import Subscription
from tests.support.events import changed, event, figure_events, publish, retraction, with_summary
from tests.support.releases import LATER_TABLE, LATER_TYPE, make_up_a_release, publish_later_kinds
from tests.support.tuning import ONE_DATABASE, tuned

STORED = (
    "INSERT INTO subscription (id, name, channel, target, filter, created_at, declared, status, version,"
    " old_secrets, failures, digest_cursor) VALUES ('sub_1', 'old', 'webhook', :target, '{}',"
    " '2026-01-05 09:00:00', FALSE, 'active', 0, '{}', 0, 0)"
)


@pytest.fixture
def context(database_url, clock, hook):
    with Database(database_url) as database, database.write() as session:
        upgrade(session.connection(), "0004")
        session.execute(text(STORED), {"target": hook.url})
    with opened(
        Settings(database_url=database_url, delivery={"allowed_networks": "127.0.0.0/8"}), clock
    ) as made:
        yield made


def publish_all_kinds(context):
    """Returns the IDs of the old kinds, and of the new."""
    listed = changed(table="product_list")
    later = [
        event(type_) for type_ in EVENT_TYPES if type_ not in (*RELEASES[0].types, "amendment.effective")
    ]
    known = changed()
    new = publish(context, with_summary([listed])) + publish(context, later)
    old = publish(context, with_summary([known]))
    new += publish(context, with_summary([retraction(one) for one in (listed, *later)]))
    return old + publish(context, [retraction(known)]), new


def test_it_gets_nothing_of_a_new_kind_not_by_replay_either(context, hook, other_hook, clock):
    subscriptions.add(context, "webhook", other_hook.url)
    subscriptions.edit(context, "old", name="renamed", filter=Filter())
    old, new = publish_all_kinds(context)
    deliver_due(context)
    assert (hook.ids, sorted(other_hook.ids)) == (old, sorted(old + new))
    assert replay(context, since=clock.now.date(), subscription="renamed") == len(old)
    assert [replay(context, event=one, subscription="renamed") for one in new] == [0] * len(new)


@ONE_DATABASE
def test_the_config_file_changes_that_only_by_asking(context, hook):
    entry = {"name": "old", "channel": "webhook", "target": hook.url}
    sync_declared(tuned(context, subscriptions=[entry]))
    before, _ = publish_all_kinds(context)
    sync_declared(tuned(context, subscriptions=[entry | {"all_types": True}]))
    old, new = publish_all_kinds(context)
    deliver_due(context)
    assert sorted(hook.ids) == sorted(before + old + new)


@ONE_DATABASE
def test_it_gets_what_its_filter_names(context, hook):
    subscriptions.edit(context, "old", filter=Filter(tables=["product_list"]))
    wanted = publish(context, with_summary([changed(table="product_list")]))
    deliver_due(context)
    assert hook.ids == wanted


@pytest.mark.parametrize("types", [[], ["amendment.effective"]])
@ONE_DATABASE
def test_it_is_reminded_only_if_it_asks(context, hook, clock, types):
    subscriptions.edit(context, "old", filter=Filter(types=types))
    publish(context, [changed()])
    clock.advance(days=21)
    deliver_due(context)
    assert [request.json["type"] for request in hook.requests] == (types or ["product.changed"])


@pytest.fixture
def of_second_release(context, monkeypatch):
    """Makes the webhook one of version 0.2, in a version 9.9."""
    with context.database.write() as session:
        session.get(Subscription, "sub_1").all_types = True
    make_up_a_release(monkeypatch)


@pytest.mark.usefixtures("of_second_release")
def test_a_later_release_adds_nothing_to_an_older_webhook_and_no_type_to_a_new_one(
    context, hook, other_hook, clock
):
    subscriptions.add(context, "webhook", other_hook.url)
    made = publish_later_kinds(context)
    deliver_due(context)
    assert hook.ids == made.known
    assert other_hook.ids == made.known + made.basis + made.table + made.proposal
    assert replay(context, since=clock.now.date(), subscription="old") == len(made.known)
    assert [one.gets for one in subscriptions.list_all(context)] == [
        "everything, of the events of version 0.2",
        "everything",
    ]


@ONE_DATABASE
def test_a_later_proposal_is_not_kept_from_a_release_that_reads_none(context, hook, monkeypatch):
    make_up_a_release(monkeypatch)
    made = publish_later_kinds(context)
    deliver_due(context)
    assert hook.ids == made.known + made.proposal


@pytest.mark.usefixtures("of_second_release")
@ONE_DATABASE
def test_a_later_type_or_table_comes_when_it_is_named(context, hook, other_hook):
    subscriptions.edit(context, "old", filter=Filter(tables=[LATER_TABLE]))
    subscriptions.add(context, "webhook", other_hook.url, filter=Filter(types=[LATER_TYPE]))
    made = publish_later_kinds(context)
    deliver_due(context)
    assert hook.ids == made.table
    assert [one for one in other_hook.ids if one in made.type] == [made.type[0], made.type[2]]


@pytest.mark.usefixtures("of_second_release")
@ONE_DATABASE
def test_asking_for_all_gives_what_a_new_webhook_gets(context, hook):
    subscriptions.edit(context, "old", all_types=True)
    made = publish_later_kinds(context)
    deliver_due(context)
    assert hook.ids == made.known + made.basis + made.table + made.proposal


@pytest.mark.parametrize(("line", "asks"), [({"all_types": True}, False), ({"release": "9.9"}, True)])
@pytest.mark.usefixtures("of_second_release")
@ONE_DATABASE
def test_an_old_line_in_the_config_file_asks_for_nothing_later(context, hook, line, asks):
    entry = {"name": "old", "channel": "webhook", "target": hook.url}
    sync_declared(tuned(context, subscriptions=[entry | line]))
    made = publish_later_kinds(context)
    deliver_due(context)
    assert (made.table[0] in hook.ids) is asks


@pytest.mark.usefixtures("of_second_release")
@ONE_DATABASE
def test_it_is_not_reminded_of_what_it_never_got(context, hook, other_hook, clock):
    subscriptions.add(context, "webhook", other_hook.url)
    publish(context, [changed(table=LATER_TABLE)])
    clock.advance(days=21)
    deliver_due(context)
    assert [request.json["type"] for request in other_hook.requests][-1] == "amendment.effective"
    assert hook.ids == []


@pytest.mark.usefixtures("of_second_release")
@ONE_DATABASE
def test_people_get_everything(context):
    added = subscriptions.add(context, "email", "desk@example.com").subscriber
    made = publish_later_kinds(context)
    with context.database.write() as session:
        reader = session.get(Subscription, added.id)
        reader.release = "0.2"
    told = {event.id for bulletin in draft(context, reader).digest.new for event in bulletin.events}
    assert told >= {ids[0] for ids in vars(made).values()}


@ONE_DATABASE
def test_it_gets_the_terms_of_index_products_once_it_asks_for_their_release(context, hook):
    def sent_with(release):
        subscriptions.edit(context, "old", release=release)
        before = len(hook.requests)
        publish(context, figure_events("FDAX"))
        deliver_due(context)
        return [request.json["type"] for request in hook.requests[before:]]

    assert sent_with("0.2") == ["clause.changed"]
    assert sent_with("0.3") == ["product.changed", "clause.changed"]
    assert sent_with("0.1") == ["clause.changed"]


@pytest.mark.parametrize(
    ("key", "edit", "message"),
    [
        ("old", {"release": "3"}, "choose from 0.1, 0.2"),
        ("old", {"release": "0.2", "all_types": True}, "either"),
        ("chat", {"release": "0.2"}, "only a webhook"),
    ],
)
@ONE_DATABASE
def test_a_release_that_cannot_be_given_is_refused(context, hook, key, edit, message):
    subscriptions.add(context, "slack", hook.url, name="chat")
    with pytest.raises(InputError, match=message):
        subscriptions.edit(context, key, **edit)
