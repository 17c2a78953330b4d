"""Two recorded runs can only be compared if one version always records the same."""

import pytest

from tests import recorded


@pytest.mark.parametrize("scenario", [recorded.fixtures, recorded.month_of_lists])
def test_a_scenario_stores_the_same_twice(scenario, tmp_path):
    for name in ("first", "second"):
        scenario(f"sqlite:///{tmp_path / name}")
    first, second = (list(recorded.stored(tmp_path / name)) for name in ("first", "second"))
    assert first == second
    assert {line.split()[0] for line in first} >= {"event", "review", "ingestion", "step", "delivery"}
