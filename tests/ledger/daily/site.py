"""The product list as Eurex's site gives it: mostly right, and now and then stale, cut or not at all."""

from collections import Counter
from dataclasses import replace

from tests.ledger.daily.exchange import END, LISTED, START, ListFile, after, every_day, is_trading_day

_MISHAPS = {
    "none": 60,
    "missed": 4,
    "missed twice": 1,
    "stale": 4,
    "stale twice": 0.5,
    "cut": 3,
    "cut twice": 1,
}
_ASKED_ON_A_DAY_OFF = 0.1


def list_files(world):
    """By day, the file that the service gets. And how often each mishap occurs.

    To save time, it comes only on Mondays in weeks in which nothing happens.
    """
    chance, files, tally = world.chance, {}, Counter()
    rows, true_files, coming = {}, [], []
    days_of_news = (*world.post, *world.system_changes)
    eventful = {after(day, offset) for day in days_of_news for offset in range(-1, 4)}
    for day in every_day():
        for product, changes in world.system_changes.get(day, ()):
            rows = rows | {product: rows.get(product, {}) | changes}
        if not is_trading_day(day):
            if (last := files.get(after(day, -1))) and chance.random() < _ASKED_ON_A_DAY_OFF:
                files[day] = replace(last, day=day)
            continue
        true_files.append(ListFile(day, {product: row for product, row in rows.items() if row[LISTED]}))
        if not coming and day not in eventful and day.weekday() > 0:
            continue
        if not coming and START < day < after(END, -8):
            [mishap] = chance.choices(list(_MISHAPS), list(_MISHAPS.values()))
            tally[f"list {mishap.removesuffix(' twice')}"] += mishap != "none"
            coming = _files_of(mishap, true_files, chance)
        if (file := coming.pop(0) if coming else True) is not None:
            files[day] = true_files[-1] if file is True else replace(file, day=day)
    return files, +tally


def _files_of(mishap, true_files, chance):
    """What comes on the next trading days: a file, None for nothing, or True for the right one."""
    if mishap == "none":
        return []
    spoilt = {
        "missed": None,
        "stale": chance.choice(true_files[-12:-1]),
        "cut": replace(true_files[-1], cut_to=chance.uniform(0.1, 0.65)),
    }
    kind, _, twice = mishap.partition(" ")
    return [spoilt[kind]] * (2 if twice else 1) + [True, True]
