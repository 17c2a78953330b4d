"""The table of releases is complete, and true to what the released versions knew."""

from typing import get_args

import pytest

from notifier.specs.events import EVENT_TYPES, Basis, Event, Proposal
from notifier.specs.product_list.table import ALL_TABLES
from notifier.specs.releases import RELEASES, Program, versions
from tests.support.releases import SCHEMAS

ENTERED_AS = {"Event.type": "types", "EventData.basis": "bases", "Proposal.kind": "proposals"}
TABLES_KNOWN = {"0.1": 9, "0.2": 10}


def entered(part, up_to=RELEASES[-1].version):
    known = RELEASES[: versions().index(up_to) + 1]
    return sorted(name for release in known for name in getattr(release, part))


def closed_choices(schema):
    """By model and key, the only values that a schema takes there."""
    models = schema["$defs"] | {"Event": schema}
    return {
        f"{model}.{key}": sorted(choices)
        for model, definition in models.items()
        for key, field in definition["properties"].items()
        if (choices := list(choices_in(field)))
    }


def choices_in(field):
    yield from field.get("enum", [])
    for part in (*field.get("anyOf", []), field.get("items"), field.get("additionalProperties")):
        if isinstance(part, dict):
            yield from choices_in(part)


@pytest.mark.parametrize(
    ("part", "existing"),
    [
        ("types", EVENT_TYPES),
        ("bases", get_args(Basis)),
        ("tables", ALL_TABLES),
        ("proposals", get_args(Proposal.model_fields["kind"].annotation)),
    ],
)
def test_all_that_events_can_hold_is_entered_once(part, existing):
    assert entered(part) == sorted(existing), "Enter it in the last of RELEASES, in specs/releases.py."


@pytest.mark.parametrize("version", versions()[:-1])
def test_a_released_version_is_entered_with_what_it_knew(version):
    choices = closed_choices(SCHEMAS[version])
    for place, part in ENTERED_AS.items():
        assert entered(part, version) == choices.get(place, [])
    assert len(entered("tables", version)) == TABLES_KNOWN[version]


@pytest.mark.parametrize("version", versions()[:-1])
def test_no_other_closed_choice_has_grown(version):
    """A new severity, say, would fail in that version's `Event`, and the table has no place for it."""
    then, today = closed_choices(SCHEMAS[version]), closed_choices(Event.model_json_schema())
    others = then.keys() - ENTERED_AS.keys()
    assert {place: today[place] for place in others} == {place: then[place] for place in others}


def test_a_program_of_a_later_version_than_this_one_gets_what_a_new_one_does():
    assert Program("99.0").withheld == Program().withheld
