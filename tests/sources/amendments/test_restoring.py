from notifier.store.backup import backup, restore
from tests.support.desk import NEXT_YEAR, futures
from tests.support.pdfs import amendment, inserted, row


def test_what_is_found_again_after_a_restore_has_the_same_ids(started, clock, tmp_path):
    database, site = started.context.database, started.site
    backup(database, tmp_path / "copy.db")
    clause = ("2.6.11 Price Gradations", "The tick is EUR [-0.01-]{+0.05+}.")
    site.publish(clock().date(), amendment(*clause, futures(inserted(row("NEWF"))), as_of=NEXT_YEAR))
    site.publish(
        clock().date(), amendment(futures(row("GLUE", min_block_tes="5075")), as_of=None, marks=False)
    )
    first = {event.id: event.type for event in started.poll().events}
    assert {"product.added", "clause.changed", "review.needed", "amendment.published"} <= set(first.values())

    restore(tmp_path / "copy.db", database, replace=True)
    clock.advance(days=1)
    assert {event.id: event.type for event in started.poll().events} == first
