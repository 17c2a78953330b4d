import pytest

from tests.ledger.year import play

FATES = ("corrected", "postponed", "withdrawn", "event.retracted")


@pytest.fixture
def urls(tmp_path):
    return [f"sqlite:///{tmp_path}/{name}.db" for name in "ab"]


def test_a_simulated_year_ends_in_the_truth_in_any_order_and_a_mirror_keeps_up(urls):
    tally = play(0, urls, amendments=24)
    assert all(tally[what] for what in FATES)


def test_a_year_with_clauses_misread_rows_and_a_late_baseline_ends_in_the_truth(urls):
    tally = play(15, urls, amendments=20, troubled=True)
    assert all(tally[what] for what in (*FATES, "clause edits", "answers"))


def test_a_simulated_year_on_postgresql(postgresql_url, sqlite_url):
    assert play(4, [sqlite_url, postgresql_url], amendments=10)["event.retracted"]
