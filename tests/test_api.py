import re
from datetime import date
from pathlib import Path

import pytest

from notifier import api
from tests.support.desk import futures
from tests.support.pdfs import amendment, consolidated, row


@pytest.fixture(autouse=True)
def documents(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("annexes.pdf").write_bytes(consolidated(futures(row("AFRG"))))
    Path("amendment.pdf").write_bytes(amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}"))))


def test_the_manuals_examples_run(capsys):
    page = (Path(__file__).parents[1] / "docs/python.md").read_text()
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert "AFRG min_block_tes 50 75" in capsys.readouterr().out


def test_a_store_keeps_specs_and_events(sqlite_url):
    Path("specs.csv").write_text("table,product_id,currency\nstock_options,ROG1/2/4/5,CHF\n")
    with api.Store(sqlite_url) as store:
        store.import_specs("specs.csv", effective_date=date(2025, 1, 1))
        event, summary = store.ingest("amendment.pdf")
    with api.Store(sqlite_url) as store:
        assert store.events(after=event.id) == [summary]
        assert [spec.values for spec in store.specs("ROG2")] == [{"currency": "CHF"}]


def test_a_missing_file_is_an_input_error():
    with pytest.raises(api.InputError, match=r"none\.pdf"):
        api.read("none.pdf")
