"""Real redlines from Word and Acrobat."""

import json
from functools import cache

import pytest

from notifier.reading.read import read_document

LONG = "fbca-2204-word2016-long.pdf"


@cache
def read(folder, name):
    return read_document((folder / "word-redlines" / name).read_bytes(), name)


def edits_on(document, page):
    return [(edit.before, edit.after) for edit in document.edits if edit.place.page == page]


def test_every_labelled_edit_is_found(shared):
    labels = json.loads((shared / "word-redlines" / "edits.json").read_text(encoding="utf-8"))
    assert labels
    for label in labels:
        assert (label["before"], label["after"]) in edits_on(read(shared, label["file"]), label["page"])


@pytest.mark.parametrize(
    ("name", "pages"), [("fbca-2303-word2016.pdf", [1, 4]), ("common-2102-word2016-tracked.pdf", [1])]
)
def test_pages_without_marks_give_no_edits(shared, name, pages):
    document = read(shared, name)
    assert (document.kind, document.rows) == ("other", [])
    assert [edit for page in pages for edit in edits_on(document, page)] == []


def test_a_cell_split_over_two_pages_is_one_edit(shared):
    after = (
        "Record of an individual being added or removed from a trusted role, and who added or removed them"
    )
    expected = ("Appointment of an individual to a designated Trusted Role", f"{after} from the role")
    assert expected in edits_on(read(shared, "fbca-2303-word2016.pdf"), 2)


def test_the_long_file_with_its_watermark_deleted_tables_and_double_strikes(shared):
    document = read(shared, LONG)
    assert ("Equipment failure", "") in edits_on(document, 106)
    assert ("Basic", "All Other Policies") in edits_on(document, 116)
    assert ("sha256WithRSAEncryption", "sha384WithRSAEncryption") in edits_on(document, 151)
    assert edits_on(document, 3) == []
    assert (document.unread_pages, document.marks_lost) == ([], False)
