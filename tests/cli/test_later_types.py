"""A type of a later release is printed for people, and as JSON only where it is named."""

import json

import pytest
from typer.testing import CliRunner

from notifier.cli.app import app
from tests.support.desk import futures
from tests.support.pdfs import amendment, row
from tests.support.releases import LATER_TYPE, make_up_a_release, publish_later_kinds


@pytest.fixture
def run(notifier, monkeypatch):
    """Runs a command in this process, where the release is made up."""
    make_up_a_release(monkeypatch)
    monkeypatch.setattr("notifier.logs.start_logging", lambda settings: None)

    def run(*arguments):
        result = CliRunner().invoke(app, list(map(str, arguments)), env=notifier.env, catch_exceptions=False)
        assert result.exit_code == 0
        return result.stdout

    return run


def test_the_log(run, sqlite_context):
    made = publish_later_kinds(sqlite_context)

    def ids(*options):
        return [json.loads(line)["id"] for line in run("events", "--json", *options).splitlines()]

    assert ids() == made.known + made.basis + made.table + made.proposal
    assert ids("--after", made.known[-1], "--limit", 1) == made.basis[:1]
    assert ids("--type", f"{LATER_TYPE},review.needed") == [made.type[0], made.proposal[0]]


def test_new_events(run, tmp_path):
    (tmp_path / "new.pdf").write_bytes(amendment(futures(row("SEEN")), marks=False))
    assert run("ingest", tmp_path / "new.pdf", "--json") == ""
    assert "SEEN" in run("events")
