import json
from pathlib import Path

import pytest
from sqlalchemy import select
from sqlmodel import SQLModel

from notifier.delivery import subscriptions
from notifier.errors import ConflictError, InputError
from notifier.store import events as log
from notifier.store import told
from notifier.store.backup import backup, restore
from notifier.store.database import Database
from notifier.use_cases import catalogue
from tests.support import events
from tests.support.desk import Desk, brief
from tests.support.pdfs import inserted, row

FORMATS = sorted((Path(__file__).parent / "formats").glob("*.db"))


def contents(database):
    with database.read() as session:
        return {
            table.name: session.execute(select(table).order_by(*table.primary_key)).all()
            for table in SQLModel.metadata.sorted_tables
        }


@pytest.mark.parametrize("kept", FORMATS, ids=lambda path: path.stem)
def test_a_database_of_every_released_format_opens_whole_and_works_on(context, kept):
    expected = json.loads(kept.with_suffix(".json").read_text())
    counts = restore(kept, context.database)
    rows = {table: number for table, number in expected["rows"].items() if table != "revision"}
    assert {table: counts[table] for table in rows} == rows
    assert [spec.to_json() for spec in catalogue.specs(context)] == expected["specs"]
    with context.database.read() as session:
        assert [logged.event.to_json() for logged in log.matching(session, log.SHOWN)] == expected["events"]
    assert brief(Desk(context).amend(inserted(row("NEWF")), on=None)) == [("added", "NEWF")]


def test_every_table_survives_the_way_to_either_database_and_back(context, tmp_path):
    restore(FORMATS[-1], context.database)
    reader = subscriptions.add(context, "email", "reader@example.com").subscriber
    [event_id] = events.publish(context, [events.changed()])
    with context.database.write() as session:
        told.note(session, reader.id, {event_id: "shown"})
    assert all(contents(context.database).values())
    backup(context.database, tmp_path / "copy.db")
    with Database.open(f"sqlite:///{tmp_path}/restored.db") as restored:
        restore(tmp_path / "copy.db", restored)
        assert contents(restored) == contents(context.database)


def test_a_backup_neither_waits_for_a_writer_nor_sees_its_half_done_work(context, tmp_path):
    events.publish(context, [events.changed()])
    with context.database.write() as session:
        log.append(session, 1, [events.changed()])
        assert backup(context.database, tmp_path / "copy.db")["event"] == 1
    assert [path.name for path in tmp_path.glob("*copy*")] == ["copy.db"]


def test_nothing_is_overwritten_unasked(context, tmp_path):
    events.publish(context, [events.changed()])
    backup(context.database, tmp_path / "copy.db")
    events.publish(context, [events.changed()])
    with pytest.raises(InputError, match="exists already"):
        backup(context.database, tmp_path / "copy.db")
    with pytest.raises(ConflictError, match="not empty"):
        restore(tmp_path / "copy.db", context.database)
    assert len(contents(context.database)["event"]) == 2
    restore(tmp_path / "copy.db", context.database, replace=True)
    assert len(contents(context.database)["event"]) == 1


@pytest.mark.parametrize("length", [0, 10, 20_000])
def test_a_damaged_backup_changes_nothing(sqlite_context, tmp_path, length):
    events.publish(sqlite_context, [events.changed()])
    (tmp_path / "cut.db").write_bytes(FORMATS[-1].read_bytes()[:length])
    with pytest.raises(InputError, match=r"cut\.db"):
        restore(tmp_path / "cut.db", sqlite_context.database, replace=True)
    assert len(contents(sqlite_context.database)["event"]) == 1
