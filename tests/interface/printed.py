"""The keys that commands print with `--json`. No schema declares them, so the commands are run."""

import json
import shutil
import tempfile
from pathlib import Path

from tests.support.command import Command

_ROOT = Path(__file__).parents[2]
_DATABASE = _ROOT / "tests" / "store" / "formats" / "0010.db"
_OPAQUE = {"data", "values", "changes", "before", "fused", "candidates", "waiting", "subscriptions"}
"""An event's `data` is described by its schema. The keys of the others are themselves data."""


def printed_keys():
    """Facts such as `notifier specs prints product_id`. Nothing is fetched or sent."""
    facts = set()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copyfile(_DATABASE, folder / "filled.db")
        filled, empty = (Command(folder, f"sqlite:///{folder}/{file}.db") for file in ("filled", "empty"))

        def run(command, *arguments, on=filled, status=0):
            output = on(*command.split(), *arguments, "--json", status=status).stdout
            lines = [json.loads(line) for line in output.splitlines()]
            assert lines, f"`notifier {command}` printed nothing to take keys from"
            facts.update(f"notifier {command} prints {key}" for line in lines for key in _keys(line))
            return lines[0]

        _look(run, folder)
        _manage(run)
        run("deliver", on=empty)
        run("backup", folder / "backup.db")
        run("restore", folder / "backup.db", "--replace", on=empty)
        run("init", folder / "config.toml")
    return facts


def _look(run, folder):
    run("parse", _ROOT / "fixtures" / "1-amendment-en.pdf")
    run("specs", "--as-of", "2027-06-01")
    run("history", "AFRG", "--as-of", "2027-06-01")
    for command in ("events", "documents", "status", "deliveries list", "deliveries attempts"):
        run(command)
    run("review list", "--all")
    run("digest", folder / "digest.html", "--preview")
    (folder / "own.csv").write_text("product_id,contract_size\nAFRG,7\n")
    run("check", folder / "own.csv", "--as-of", "2027-06-01", status=3)


def _manage(run):
    run("subscriptions add", "webhook", "http://127.0.0.1:9/", "--name", "new", "--product", "AFRG")
    run("subscriptions list")
    for verb in ("edit", "pause", "resume", "rotate", "remove"):
        run(f"subscriptions {verb}", "new")
    run("deliveries replay", "--delivery", "1")
    for group in ("tokens", "feeds"):
        made = run(f"{group} add", "new")
        run(f"{group} list")
        run(f"{group} revoke", made["id"])


def _keys(value, path=""):
    if isinstance(value, list):
        for item in value:
            yield from _keys(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            place = f"{path}.{key}".removeprefix(".")
            yield place
            counts_by_table = key == "rows" and isinstance(item, dict)
            if key not in _OPAQUE and not counts_by_table:
                yield from _keys(item, place)
