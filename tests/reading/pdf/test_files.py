"""Files that cannot be read, and the child process that shields the service from them."""

import io
import os
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pypdfium2
import pytest

from notifier.errors import InputError
from notifier.reading import isolation
from notifier.reading.isolation import read_isolated
from notifier.reading.read import MAX_BYTES, MAX_PAGES, read_bytes, read_document
from tests.support.pdfs import amendment, row, table

TABLE = table("stock_futures", row("AFRG", min_block_tes="[-50-]{+75+}"))
GOOD = amendment(TABLE)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"%PD", "truncated"),
        (GOOD[: len(GOOD) // 2], "truncated"),
        (GOOD[:-10], "truncated"),
        (GOOD + b"\n12 0 obj\n<< /Type", "truncated"),
        (b"%PDF-1.7\nnonsense\n%%EOF", "damaged"),
        (amendment(TABLE, encrypt="secret"), "encrypted"),
        (b"\n<!DOCTYPE html><html><body>Not found</body></html>", "HTML"),
        ("<!-- proxy --><HTML>Log in</HTML>".encode("utf-16"), "HTML"),
        (b"PK\x03\x04word/document.xml", "Office"),
        (b"\x89PNG\r\n\x1a\n", "image"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_name_and_cause(data, cause):
    with pytest.raises(InputError, match=rf"^annex\.pdf: .*{cause}"):
        read_document(data, "annex.pdf")


def test_the_content_decides_between_pdf_and_text():
    assert read_document(b"junk\n" + GOOD + b"\0" * 9000, "annex.txt").rows[0].mark == "changed"
    assert read_document(b"Minutes of a meeting", "annex.pdf").kind == "other"


def test_too_many_pages_are_refused():
    pdf, buffer = pypdfium2.PdfDocument.new(), io.BytesIO()
    for _ in range(MAX_PAGES + 1):
        pdf.new_page(10, 10).close()
    pdf.save(buffer)
    for data in (buffer.getvalue(), b"page\f" * (MAX_PAGES + 1)):
        with pytest.raises(InputError, match="2,001 pages are more than the limit of 2,000"):
            read_document(data, "long")


def test_paths_that_cannot_be_read_say_why(tmp_path):
    (tmp_path / "huge").touch()
    os.truncate(tmp_path / "huge", MAX_BYTES + 1)
    for name, cause in (("huge", "100 MB"), ("absent", "no such file"), ("", "folder")):
        with pytest.raises(InputError, match=cause):
            read_bytes(tmp_path / name)


def test_damage_anywhere_gives_a_document_or_a_refusal():
    data, chance, read = amendment(TABLE, pageCompression=0), random.Random(1), 0
    for _ in range(150):
        damaged = bytearray(data)
        for _ in range(30):
            damaged[chance.randrange(10, len(data) - 10)] = chance.choice(b"0123456789 -.()qQ")
        with suppress(InputError):
            read += bool(read_document(bytes(damaged), "damaged.pdf").rows)
    assert read


def test_threads_can_read_at_once():
    with ThreadPoolExecutor(6) as pool:
        documents = list(pool.map(read_document, [GOOD] * 30, ["a.pdf"] * 30))
    assert documents == [read_document(GOOD, "a.pdf")] * 30


def test_the_child_process_gives_the_same_document_and_the_same_refusal():
    assert read_isolated(GOOD, "a.pdf") == read_document(GOOD, "a.pdf")
    with pytest.raises(InputError, match=r"^a\.pdf: the PDF is truncated"):
        read_isolated(GOOD[:500], "a.pdf")


def test_a_reading_that_takes_too_long_is_stopped():
    with pytest.raises(InputError, match=r"a\.pdf: reading did not finish in 0\.001 seconds"):
        read_isolated(GOOD, "a.pdf", seconds=0.001)


def test_a_crash_costs_only_that_document(monkeypatch):
    monkeypatch.setattr(isolation, "_COMMAND", (sys.executable, "-c", "import os; os.kill(os.getpid(), 9)"))
    with pytest.raises(InputError, match=r"a\.pdf: the reader crashed on this file \(signal 9\)"):
        read_isolated(GOOD, "a.pdf")
