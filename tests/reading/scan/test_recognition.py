"""Scans through Tesseract, held against the PDFs that they were made from."""

from datetime import date

import pytest
from PIL import Image

from notifier.reading.read import read_document
from notifier.reading.scan import recognition, tesseract
from notifier.reading.scan.page import recognise
from notifier.reading.scan.tesseract import OcrUnavailable, installed_languages
from notifier.specs.gate.scans import UNCONFIRMED
from tests.support.parts import program
from tests.support.pdfs import GAP, amendment, inserted, row, struck, table
from tests.support.scans import scan_of

FIELDS = ("name", "product_id", "group_id", "cash_market", "contract_size", "min_block_tes")
ROWS = (
    row("NXSG", name="Nexans", min_block_tes="[-50-]{+75+}"),
    inserted(row("IO1F", name="Müller Group", group_id="IT01")),
    GAP,
    struck(row("VZFF", name="Verizon")),
    row("VICF", name="Viscofan", contract_size="10[-0-]", min_block_tes="40"),
)
REDLINE = amendment(
    "The tick is EUR [-0.05-]{+0.01+} for all options.",
    table("stock_futures", *ROWS, fields=FIELDS),
    as_of=date(2027, 1, 18),
    size=9,
    pagesize=(560, 430),
)


def facts(document):
    rows = [(each.product_id, each.mark, each.before, each.values, each.unclear) for each in document.rows]
    edits = [(each.before, each.after) for each in document.clauses if each.before != each.after]
    return document.kind, document.effective_date, rows, edits, document.unread


def fake_tesseract(folder, monkeypatch, script):
    path = folder / "tesseract"
    path.write_text(f'#!/bin/sh\n[ "$1" = --list-langs ] && printf "List:\\neng\\n" && exit\n{script}\n')
    path.chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))


def test_a_grey_and_noisy_scan_that_lies_askew_on_its_side_reads_as_its_redline_does():
    program("tesseract")
    found = read_document(scan_of(REDLINE, dpi=240, skew=91.2, noise=8, paper=230), "scan.pdf")
    assert facts(found) == facts(read_document(REDLINE, "a.pdf"))
    assert found.recognised_pages == [1]
    assert {doubt for each in found.rows for doubt in each.doubts} <= {UNCONFIRMED}


def test_what_the_readings_disagree_on_is_no_fact(monkeypatch):
    program("tesseract")
    slips = {"75": "76", "0.01": "0.07", "18.01.2027": "13.01.2027"}
    sound = recognition._read

    def read(words, cap, languages):
        found = sound(words, cap, languages).items()
        wrong = slips if cap == recognition._CAPS[1] else {}
        return {word: each._replace(text=wrong.get(each.text, each.text)) for word, each in found}

    monkeypatch.setattr(recognition, "_read", read)
    found = read_document(scan_of(REDLINE), "scan.pdf")
    assert "The underlined “75” cannot be read with certainty on this scan." in found.rows[0].doubts
    assert found.effective_date is None
    assert [each for each in found.clauses if each.before != each.after] == []
    assert ["date" in each.reason for each in found.unread] == [True, False]


def test_without_tesseract_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert installed_languages() == []
    with pytest.raises(OcrUnavailable, match="apt install tesseract-ocr"):
        recognise(Image.new("L", (80, 110), 255), 1, (19, 26))


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("echo out of memory >&2; exit 1", "out of memory"),
        ("exec /bin/sleep 9", "took over"),
        (":", "too poor"),
    ],
)
def test_a_failing_hanging_or_silent_tesseract_is_reported(tmp_path, monkeypatch, script, cause):
    fake_tesseract(tmp_path, monkeypatch, script)
    monkeypatch.setattr(tesseract, "_SECONDS", 1)
    page = Image.new("L", (400, 400), 255)
    page.paste(0, (100, 100, 128, 128))
    page.paste(255, (104, 104, 124, 124))
    with pytest.raises(OcrUnavailable, match=cause):
        recognise(page, 1, (96, 96))
