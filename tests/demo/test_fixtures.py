import json

from fixtures import make
from notifier.ingest import ingest
from notifier.reading.read import read_document
from notifier.specs.origin import Origin


def test_the_fixtures_give_the_events_listed_beside_them(sqlite_context):
    paths = sorted((make.ROOT / "fixtures").glob("*.pdf"))
    assert len(paths) == 4
    for path in paths:
        expected, data = json.loads(path.with_suffix(".json").read_text()), path.read_bytes()
        document = read_document(data, path.name)
        events = [
            event.to_json() for event in ingest(sqlite_context, data, Origin(path.name), document).events
        ]
        assert str(document.effective_date) == expected["effective_date"]
        assert len(events) == len(expected["events"])
        for event, wanted in zip(events, expected["events"], strict=True):
            assert wanted.items() <= {"type": event["type"], **event["data"]}.items()


def test_the_committed_pdfs_say_what_the_script_writes():
    def reading(data):
        return read_document(data, "fixture.pdf").to_json()

    for name, content in make.documents().items():
        assert reading((make.ROOT / name).read_bytes()) == reading(content), name
