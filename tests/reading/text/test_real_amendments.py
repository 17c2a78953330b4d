import json
from datetime import date

import pytest

from notifier.reading.decode import decode_text
from notifier.reading.text.reader import read_text


@pytest.fixture(scope="module")
def texts(shared):
    return {path.name: path.read_text("utf-8") for path in (shared / "amendments").glob("*.txt")}


@pytest.fixture(scope="module")
def documents(texts):
    return {name: read_text(text) for name, text in texts.items()}


@pytest.fixture(scope="module")
def cells(shared, documents):
    """Each labelled cell as (label, field, labelled, read, flagged)."""
    labels = [json.loads(line) for line in (shared / "amendments/rows.jsonl").read_text("utf-8").splitlines()]
    left = {name: [row for row in doc.rows if row.product_id] for name, doc in documents.items()}
    found = []
    for label in labels:
        rows = [row for row in left[label["document"]] if row.table == label["table"]]
        same = [row for row in rows if row.product_id == label["product_id"]]
        garbled = [
            r for r in rows if "product_id" in r.unclear and r.values["name"] == label["values"].get("name")
        ]
        row = (same or garbled)[0]
        left[label["document"]].remove(row)
        wanted = label["values"] | {field: tuple(pair) for field, pair in label.get("fused", {}).items()}
        wanted["product_id"] = label["product_id"]
        read = row.values | row.fused | {"product_id": row.product_id}
        found += [(label, f, wanted.get(f), read.get(f), f in row.unclear) for f in wanted | read]
    assert len(labels) == 490
    assert not any(left.values())
    return found


def wrong(cells):
    return [
        (field, wanted, read) for _, field, wanted, read, flagged in cells if wanted != read and not flagged
    ]


def test_no_cell_but_a_name_is_wrong_without_a_flag(cells):
    assert [cell for cell in wrong(cells) if cell[0] != "name"] == []


def test_at_most_ten_names_are_off(cells):
    assert sum(field == "name" and wanted != read for _, field, wanted, read, _ in cells) <= 10


def test_at_most_one_clean_cell_in_a_hundred_is_flagged(cells):
    clean = [flagged for label, field, _, _, flagged in cells if field not in label.get("unclear", ())]
    assert sum(clean) <= len(clean) / 100


def test_all_are_amendments_read_whole_and_three_are_dated(documents):
    assert {(doc.kind, len(doc.unread)) for doc in documents.values()} == {("amendment", 0)}
    assert {name: doc.effective_date for name, doc in documents.items() if doc.effective_date} == {
        "english-2019-05-20.txt": date(2019, 5, 20),
        "german-2020-11-16.txt": date(2020, 11, 16),
        "bilingual-ocr-2024-11-11.txt": date(2024, 11, 11),
    }


def test_annex_e_is_read_across_its_page_break(documents):
    rows = [row for row in documents["english-2019-05-20.txt"].rows if row.table == "allocation_scheme"]
    assert len(rows) == 12
    assert [row.values["allocation_scheme"] for row in rows].count("Pro Rata") == 2
    assert rows[5].values["name"].startswith("Options and LEPOs on Stocks (except Group ID NL11, FR11, BE11")


def test_prose_is_whole_paragraphs_without_titles_or_headings(documents):
    tick, remark = documents["english-2019-05-20.txt"].clauses
    assert (tick.section, tick.heading, tick.marks_lost) == ("2.6.11", "Price Gradations", True)
    assert tick.after.startswith("The price of") and tick.after.endswith("any such decision.")
    assert remark.after.startswith("The table referenced below")


def test_a_footnote_goes_on_over_a_page_break(documents):
    first = documents["english-undated.txt"].clauses[0]
    assert (first.kind, first.section) == ("footnote", "Annex B")
    assert "of the Euronext Exchanges Euronext Brussels" in first.after


def test_signatures_are_no_clauses(documents):
    assert documents["german-2020-11-16.txt"].clauses[-1].after == "** GBX: Pence Sterling"


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace(" ", "\xa0").encode(),
        lambda text: text.replace("…", "...").encode(),
        lambda text: "\n".join(line.rstrip(" ") for line in text.split("\n")).encode(),
    ],
    ids=["bom", "utf16", "cp1252", "crlf", "nbsp", "dots", "trimmed"],
)
@pytest.mark.parametrize("name", ["german-2020-11-16.txt", "bilingual-undated.txt"])
def test_however_a_text_was_saved_it_reads_the_same(texts, documents, name, save):
    assert read_text(decode_text(save(texts[name]), name)).to_json() == documents[name].to_json()
