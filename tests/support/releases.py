"""A made-up later release, and what the released versions' own models take."""

import json
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

from jsonschema import Draft202012Validator

from notifier.specs import releases
from tests.support.events import changed, event, publish, retraction, review, with_summary

LATER_TYPE, LATER_BASIS, LATER_TABLE, LATER_PROPOSAL = "product.observed", "text", "dividend_futures", "date"
SCHEMAS = {
    path.stem: json.loads(path.read_text())
    for path in (Path(__file__).parents[1] / "interface" / "event_schemas").glob("*.json")
}
"""By version, the JSON Schema of that release's `Event`."""


def refusals(version, events):
    validator = Draft202012Validator(SCHEMAS[version])
    return [error.message for body in events for error in validator.iter_errors(body)]


def make_up_a_release(monkeypatch, basis=LATER_BASIS):
    """Pretends that a type, a basis, a table and a proposal which exist were first added by version 9.9."""
    later = releases.Release("9.9", (LATER_TYPE,), (basis,), (LATER_TABLE,), (LATER_PROPOSAL,))

    def without_later(release):
        parts = ("types", "bases", "tables", "proposals")
        kept = {part: tuple(set(getattr(release, part)) - set(getattr(later, part))) for part in parts}
        return replace(release, **kept)

    monkeypatch.setattr(releases, "RELEASES", (*map(without_later, releases.RELEASES), later))


def publish_later_kinds(context):
    """For each thing that 9.9 adds, the IDs of an event, its summary, its retraction and that summary."""

    def with_its_retraction(made):
        return publish(context, with_summary([made])) + publish(context, with_summary([retraction(made)]))

    return SimpleNamespace(
        known=with_its_retraction(changed()),
        type=with_its_retraction(event(LATER_TYPE)),
        basis=with_its_retraction(changed(basis=LATER_BASIS)),
        table=with_its_retraction(changed(table=LATER_TABLE)),
        proposal=with_its_retraction(review("AFRG", proposal={"text": "Take it", "kind": LATER_PROPOSAL})),
    )
