from dataclasses import replace

import pytest

from notifier.specs.document import Document
from notifier.specs.gate import screen
from notifier.specs.gate.scans import UNCONFIRMED
from tests.specs.gate.test_doubts import KNOWN, SCOR, added, row

EDIT = {"before": {"min_block_tes": "50"}, "min_block_tes": "75", "text": "5075"}


def screened(read, *doubts, pages=(1,)):
    rows = [replace(read, doubts=list(doubts))]
    return screen(Document("amendment", rows=rows, recognised_pages=list(pages)), KNOWN).rows[0]


@pytest.mark.parametrize(
    "read",
    [
        row(min_block_tes="80"),
        row(**EDIT | {"before": {"min_block_tes": "60"}, "text": "6075"}),
        row(**EDIT | {"min_block_tes": "76", "text": "5076"}),
        row("SCQI", name="Another AG"),
    ],
)
def test_what_a_file_may_state_is_a_review_in_a_scan(read):
    assert screened(read).doubts
    assert not screened(read, pages=()).doubts


def test_the_stored_spec_settles_doubts_about_unmarked_and_struck_text():
    found = screened(row(name="SCOR Globai Reinsurance SE", **EDIT), UNCONFIRMED)
    assert (found.doubts, found.values["name"], found.values["min_block_tes"]) == ([], SCOR["name"], "75")


def test_it_settles_no_other_doubt():
    assert screened(row(**EDIT), "The 75 is not sure.").doubts == ["The 75 is not sure."]
    assert screened(added(), UNCONFIRMED).doubts == [UNCONFIRMED]


def test_a_struck_row_needs_its_stored_id_and_name_and_no_more():
    assert screened(row(mark="removed", contract_size="108"), UNCONFIRMED).doubts == []
    assert screened(row("SHEF", mark="removed")).doubts
