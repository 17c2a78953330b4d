"""Commands say when records have changed without events."""

import pytest

from tests.support.desk import futures
from tests.support.lists import FILLERS, list_file, listed
from tests.support.pdfs import amendment, consolidated, row

NOTICE = "needs a new export"


@pytest.fixture
def file(tmp_path):
    def written(name, content):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return written


def test_a_first_edition_asks_for_a_new_export_and_an_amendment_does_not(notifier, file):
    first = notifier("ingest", file("edition.pdf", consolidated(futures(row("AFRG")))), "--json")
    assert (first.stdout, NOTICE in first.stderr) == ("", True)
    change = amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}")))
    assert NOTICE not in notifier("ingest", file("amendment.pdf", change)).stdout
    assert NOTICE not in notifier("reread").stdout


def test_an_import_asks_for_a_new_export_unless_it_is_announced(notifier, file):
    def imported(size, *flags):
        content = f"table,product_id,contract_size\nstock_futures,AFRG,{size}\n".encode()
        return notifier("import-specs", file("specs.csv", content), *flags).stdout

    assert NOTICE in imported(100, "--effective-date", "2025-01-06")
    assert NOTICE not in imported(10, "--announce")


def test_the_first_list_and_an_older_one_ask_for_a_new_export(notifier, file):
    def asks(day, size):
        given = file("productlist.csv", list_file([listed("AFRG", min_block_tes=size), *FILLERS]))
        return NOTICE in notifier("ingest", given, "--effective-date", day).stdout

    assert [asks("2025-01-13", "50"), asks("2025-01-14", "75"), asks("2025-01-06", "25")] == [
        True,
        False,
        True,
    ]
