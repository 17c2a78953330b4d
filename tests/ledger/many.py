"""Plays many simulated years from the command line."""

import tempfile
from collections import Counter

from tests.support.speed import share_work


def play_many(play, first, years):
    """Calls `play(seed, folder)` for each year, and prints those that fail. Gives whether any does."""
    share_work()
    tally, failed = Counter(), []
    for seed in range(first, first + years):
        with tempfile.TemporaryDirectory() as folder:
            try:
                tally += play(seed, folder)
            except AssertionError as error:
                failed.append(seed)
                print(f"Seed {seed}: {error}", flush=True)
        if (played := seed + 1 - first) % 50 == 0:
            print(f"{played} years played", flush=True)
    print(f"{years - len(failed)} of {years} years hold.", dict(tally))
    return bool(failed)
