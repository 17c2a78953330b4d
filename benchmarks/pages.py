"""The first request of each page. It is given the path of a database from `benchmarks.ten_years`."""

import sys

from sqlmodel import col

from benchmarks import web
from benchmarks.ten_years import LAST_DAY, noon
from notifier.settings import Settings
from notifier.startup import opened
from notifier.store import events as log
from notifier.store.models.specs import EventRecord

_OF_PRODUCTS = ("/products", "/products/P0142")
_PATHS = (
    *_OF_PRODUCTS,
    "/products?as_of=2020-06-01",
    "/products/P0142?as_of=2020-06-01",
    "/api/v1/products/P0142",
    *web.PATHS,
)
_SLOWEST_SHOWN = 3


def first_calls(database: str) -> dict[str, float]:
    """By page, the seconds that its first request takes."""
    served = {"port": 0, "token": web.TOKEN}
    settings = Settings.model_validate({"database_url": f"sqlite:///{database}", "web": served})
    with opened(settings, lambda: noon(LAST_DAY)) as context:
        with context.database.read() as session:
            [middle] = log.matching(session, col(EventRecord.seq) == log.last_seq(session) // 2)
        names = {"middle": middle.event.id, **web.feed_paths(context)}
        with web.serving(context) as url, web.signed_in() as client:
            return {path: web.timed(client, url + path.format(**names)) for path in dict.fromkeys(_PATHS)}


def main(database: str) -> int:
    pages = sorted(first_calls(database).items(), key=lambda page: page[1], reverse=True)
    for place, (path, seconds) in enumerate(pages):
        met = seconds < web.SLOWEST
        if place < _SLOWEST_SHOWN or path in _OF_PRODUCTS or not met:
            print(f"{'ok  ' if met else 'MISS'} {path}: {seconds:.2f} s (target: under {web.SLOWEST:g})")
    return int(pages[0][1] >= web.SLOWEST)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
