from pathlib import Path

import pytest

from tests.support.desk import futures
from tests.support.pdfs import amendment, consolidated, row

FAR = "2099-01-12"


@pytest.fixture
def files(tmp_path):
    name = "=Air [bold]France"
    made = {
        "edition.pdf": consolidated(futures(row("AFRG", name=name))),
        "amendment.pdf": amendment(futures(row("AFRG", name=name, min_block_tes="[-50-]{+75+}"))),
        "glued.pdf": amendment(futures(row("AFRG", name=name, min_block_tes="100250")), marks=False),
    }
    for file, content in made.items():
        (tmp_path / file).write_bytes(content)
    return [tmp_path / file for file in made]


def test_parse_touches_no_database(notifier, files, tmp_path):
    [document] = notifier.json("parse", files[1])
    assert (document["kind"], document["effective_date"]) == ("amendment", "2025-01-13")
    assert document["edits"] == [{"page": 1, "before": "50", "after": "75"}]
    assert "50 → 75" in notifier("parse", files[1]).stdout
    assert list(tmp_path.glob("*.db")) == []


def test_a_change_is_followed_through_the_commands(notifier, files):
    assert notifier.json("ingest", files[0]) == []
    event, summary = notifier.json("ingest", files[1], "--effective-date", FAR)
    assert event["data"]["changes"] == {"min_block_tes": {"old": "50", "new": "75"}}
    assert event["timestamp"].endswith("Z")
    assert notifier.json("events") == [event, summary]
    assert notifier.json("events", "--after", event["id"]) == [summary]
    assert notifier.json("upcoming") == [event]
    assert [
        notifier.json("specs", "afrg", *day)[0]["values"]["min_block_tes"] for day in ((), ("--as-of", FAR))
    ] == ["50", "75"]
    assert [step["action"] for step in notifier.json("history", "AFRG")] == ["baseline", "changed"]
    assert "AFRG =Air [bold]France: minimum block trade size 50 → 75" in notifier("events").stdout
    assert notifier.json("reread") == []


def test_exported_specs_are_safe_and_import_again(notifier, files, tmp_path):
    notifier("ingest", files[0])
    before, exported = notifier.json("specs"), notifier("specs", "--format", "csv").stdout
    assert ",=Air" not in exported
    (tmp_path / "specs.csv").write_text(exported)
    notifier.env["NOTIFIER_DATABASE_URL"] = f"sqlite:///{tmp_path}/other.db"
    notifier("import-specs", tmp_path / "specs.csv")
    assert (notifier.json("specs"), notifier.json("events")) == (before, [])


def test_a_review_is_listed_and_resolved(notifier, files):
    notifier("ingest", files[0], files[2])
    [review] = notifier.json("review", "list")
    assert f"resolve {review['id']} min_block_tes=" in notifier("review", "list").stdout
    [event] = notifier.json("review", "resolve", review["id"], "min_block_tes=250")
    assert (event["data"]["basis"], event["data"]["changes"]["min_block_tes"]["new"]) == ("review", "250")
    assert notifier.json("status")[0]["open_reviews"] == 0


def test_one_bad_file_among_good_ones_changes_nothing(notifier, files, tmp_path):
    (tmp_path / "page.pdf").write_text("<!DOCTYPE html><html><body>Error</body></html>")
    failed = notifier("ingest", files[0], tmp_path / "page.pdf", "--json", status=2)
    assert (failed.stdout, "page.pdf" in failed.stderr, "HTML" in failed.stderr) == ("", True, True)
    assert notifier.json("documents") == []


def test_a_database_that_fails_is_exit_1_and_bad_usage_exit_2(notifier, tmp_path):
    assert "2027-01-11" in notifier("specs", "--as-of", "11.01.2027", status=2).stderr
    (tmp_path / "notifier.db").write_text("These are notes, not a database.")
    assert "not a database" in notifier("events", status=1).stderr


def test_init_writes_the_file_that_later_commands_read(notifier, tmp_path):
    [made] = notifier.json("init")
    assert "exists already" in notifier("init", status=2).stderr
    with Path(made["path"]).open("a") as file:
        file.write("[eurx]\n")
    assert "Did you mean eurex?" in notifier("status", status=2).stderr
    (tmp_path / "other.toml").write_text("")
    assert notifier("--json", "events", "--config", tmp_path / "other.toml").stdout == ""


def test_a_backup_moves_everything_from_sqlite_to_postgresql(notifier, files, tmp_path, postgresql_url):
    events = notifier.json("ingest", *files)
    notifier("backup", tmp_path / "backup.db")
    notifier.env["NOTIFIER_DATABASE_URL"] = postgresql_url
    notifier("restore", tmp_path / "backup.db")
    assert notifier.json("events") == events
    assert len(events) == 4
