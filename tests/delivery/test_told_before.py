"""What people were sent before the table `told` existed spares them repeats too."""

from importlib import import_module

import pytest
from alembic.migration import MigrationContext
from alembic.operations import Operations
from sqlalchemy import text

from notifier.delivery.filters import Filter
from tests.delivery.test_folding import TODAY, Person, amended, moved
from tests.support.events import many, publish

CHANNELS = pytest.mark.parametrize("channel", ["slack", "email"])


def upgrade(context):
    """Drops the table, and lets its migration make it anew."""
    migration = import_module("notifier.store.migrations.versions.0013_told")
    with context.database.write() as session:
        connection = session.connection()
        connection.execute(text("DROP TABLE told"))
        with Operations.context(MigrationContext.configure(connection)):
            migration.upgrade()


@CHANNELS
def test_what_was_sent_counts_and_what_was_filtered_out_does_not(context, channel, slack, mail_server):
    person = Person(context, channel, slack, mail_server, filter=Filter(products=["AFRG"]))
    person.news([moved(), moved("BAS")])
    upgrade(context)
    person.wants()
    assert person.news([amended()]) == ""
    assert "50 → 75" in person.news([amended("BAS")])


@CHANNELS
def test_what_was_still_to_be_sent_is_sent(context, channel, slack, mail_server):
    person = Person(context, channel, slack, mail_server)
    publish(context, [moved()])
    upgrade(context)
    assert person.news([amended()]).count("50 → 75") == 1


@CHANNELS
def test_what_came_before_the_reader_does_not_count(context, channel, slack, mail_server, clock):
    publish(context, [moved()])
    clock.advance(days=1)
    person = Person(context, channel, slack, mail_server)
    upgrade(context)
    assert "50 → 75" in person.news([amended()])


def test_a_digest_does_not_count_if_its_filter_may_have_been_another(context, slack, mail_server):
    person = Person(context, "email", slack, mail_server, filter=Filter(products=["BAS"]))
    person.news([moved()])
    person.wants()
    upgrade(context)
    assert "50 → 75" in person.news([amended()])


def test_a_message_that_may_have_been_cut_does_not_count(context, slack, mail_server):
    person = Person(context, "slack", slack, mail_server)
    person.news(many(300, table="product_list", basis="list", effective_date=TODAY))
    upgrade(context)
    assert "P299" in person.news([amended("P299")])
