"""The conditions on an event's JSON."""

from notifier.store import events as log
from tests.support.events import SOURCE, event, publish

SHA256 = "9f" * 32
FIGURE = {"field": None, "label": "tick", "old": "1", "new": "2"}
CONDITIONS = {
    "called off": (~log.GOES_AHEAD, {"called_off": True}),
    "undated": (log.IS_UNDATED, {"undated": True}),
    "truncated": (log.IS_TRUNCATED, {"truncated": True}),
    "figures": (log.HAS_FIGURES, {"figures": [FIGURE]}),
    "isins": (log.HAS_ISINS, {"isins": ["FR001400J770"]}),
    "basis": (log.has_basis("review"), {"basis": "review"}),
    "document": (log.from_document(SHA256), {"source": SOURCE | {"document": SHA256}}),
}


def test_each_finds_its_event_and_not_one_that_quotes_it(context):
    meant = {name: event("clause.changed", **data) for name, (_, data) in CONDITIONS.items()}
    quoting = [event("clause.changed", after=quoted.to_text(), figures=[]) for quoted in meant.values()]
    publish(context, [*meant.values(), *quoting])
    with context.database.read() as session:
        for name, (condition, _) in CONDITIONS.items():
            assert [entry.event.id for entry in log.matching(session, condition)] == [meant[name].id], name
