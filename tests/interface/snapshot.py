"""The interface of the last release. At a release, `python -m tests.interface.snapshot` renews it.

That also keeps the schema of the release's `Event`. Then open the next release in `specs/releases.py`.
"""

import json
import sys
from pathlib import Path

from notifier.specs.events import Event
from notifier.specs.releases import latest
from tests.interface.describe import describe

SNAPSHOT = Path(__file__).parent / "released.txt"


def released():
    return SNAPSHOT.read_text("utf-8").splitlines()


def breaks(old, new):
    """What would stop a program that was written against `old`. Additions do not."""
    closed = {fact.partition(" = ")[0] for fact in new if " = " in fact}
    known = {fact.partition(": ")[0] for fact in old}
    found = []
    for fact in sorted(set(old) - set(new)):
        name, is_value, _ = fact.partition(" = ")
        takes_any_text = is_value and name not in closed and f"{name}: string" in new
        if " requires " not in fact and not takes_any_text:
            found.append(f"gone: {fact}")
    for fact in sorted(set(new) - set(old)):
        name, is_demand, _ = fact.partition(" requires ")
        if is_demand and name in known:
            found.append(f"new demand: {fact}")
    return found


def main():
    facts = describe()
    if found := breaks(released(), facts):
        sys.exit("\n".join(["Not renewed. This version breaks the released interface:", *found]))
    SNAPSHOT.write_text("\n".join(facts) + "\n", "utf-8")
    print(f"{SNAPSHOT}: {len(facts)} facts")
    schema = json.dumps(_without_prose(Event.model_json_schema()), indent=1)
    (SNAPSHOT.parent / "event_schemas" / f"{latest()}.json").write_text(schema + "\n", "utf-8")


def _without_prose(schema):
    if isinstance(schema, list):
        return [_without_prose(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    prose = {key for key in ("title", "description") if isinstance(schema.get(key), str)}
    return {key: _without_prose(part) for key, part in schema.items() if key not in prose}


if __name__ == "__main__":
    main()
