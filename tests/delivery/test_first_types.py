"""A webhook that the first release stored."""

import pytest
from sqlalchemy import text

from notifier.delivery import subscriptions
from notifier.delivery.deliveries import replay
from notifier.delivery.filters import Filter
from notifier.delivery.first_types import FIRST_TYPES
from notifier.delivery.sender import deliver_due
from notifier.delivery.subscriptions.declared import sync_declared
from notifier.settings import Settings
from notifier.specs.events import EVENT_TYPES
from notifier.startup import opened
from notifier.store.database import Database
from notifier.store.migrate import upgrade
from tests.support.events import changed, event, publish, retraction, with_summary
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
    later = [event(type_) for type_ in EVENT_TYPES if type_ not in (*FIRST_TYPES, "amendment.effective")]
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
