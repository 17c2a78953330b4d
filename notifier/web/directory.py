"""Searching for products. A day's rows and its last pages are kept until something new is stored.

Making every record takes too long for a page. So the rows say which products match, and only those that are
shown get their records.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache, partial

from notifier.context import Context
from notifier.specs.product_list.table import ALL_TABLES, PRODUCT_LIST
from notifier.specs.record.model import Record
from notifier.specs.timeline import Spec
from notifier.specs.values import family_members, text_key
from notifier.specs.vocabulary.ids import is_isin
from notifier.store import product_keys
from notifier.store import records as stored
from notifier.store.terms import words, words_to_find
from notifier.use_cases import catalogue, products

_DAYS_KEPT = 4
_PAGES_KEPT = 4
_OTHERS_ON_A_PAGE = 20


@dataclass(frozen=True, slots=True)
class _Row:
    table: str
    key: str
    text: str
    """Its IDs, name and group, in lower case."""

    def has_word_from(self, beginning: str) -> bool:
        if self.text.isascii() and beginning not in self.text:  # Much quicker than taking it apart.
            return False
        return any(word.startswith(beginning) for word in words_to_find(self.text))


@dataclass(frozen=True)
class ProductSearch:
    day: date
    table: str | None = None
    text: str = ""
    """Each word must begin a word of the ID, the name or the group, or be an ISIN of the product."""


@dataclass(frozen=True)
class Found:
    records: list[Record]
    """One page of the products that are listed on the day."""
    total: int
    unlisted: list[Record]
    """Some that a text finds, and that are gone or still to come."""


class _Day:
    """The rows of one day. Each part is read when it is first needed."""

    def __init__(self, context: Context, day: date, _version: object) -> None:
        self._context, self._day = context, day
        self.records = lru_cache(_PAGES_KEPT)(partial(products.records, context, day))
        self.find = lru_cache(_PAGES_KEPT)(partial(products.find, context, as_of=day))

    @cached_property
    def specs(self) -> list[tuple[Spec, _Row]]:
        specs = catalogue.specs(self._context, as_of=self._day)
        return [(spec, _row(spec.table, _key(spec), spec.values)) for spec in specs]

    @cached_property
    def listed(self) -> list[_Row]:
        """With a row for each product that the list lacks and that does not count as removed yet."""
        with self._context.database.read() as session:
            missing = product_keys.lately_missing(session, self._day)
        records = products.records(self._context, self._day, missing)
        kept = [record for record in records if record.listed]
        rows = [_row(PRODUCT_LIST.key, products.key_of(record), record.values) for record in kept]
        return [*(row for _, row in self.specs), *rows]

    @cached_property
    def others(self) -> list[_Row]:
        with self._context.database.read() as session:
            return list({_row(*row) for row in product_keys.other_rows(session, self._day)})


class Directory:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._kept = lru_cache(_DAYS_KEPT)(_Day)

    def specs(self, search: ProductSearch) -> list[Spec]:
        """The rows of the tables that match."""
        specs = self._day(search).specs
        matching = set(self._matching(search, [row for _, row in specs]))
        return [spec for spec, row in specs if row in matching]

    def page(self, search: ProductSearch, start: int, size: int) -> Found:
        """The products for a page. One whose ID is the text comes first."""
        wanted = search.text.strip().upper()
        keys = self._listed_keys(search)
        others = self._others(search, keys, _OTHERS_ON_A_PAGE) if wanted else []
        keys += (products.key_of(record) for record in others if record.listed)
        keys.sort(key=lambda key: (key != wanted, key))
        of_page = self._day(search).records(tuple(keys[start : start + size]))
        records = sorted(of_page, key=lambda record: record.product_id != wanted)
        return Found(records, len(keys), [record for record in others if not record.listed])

    def records(
        self, search: ProductSearch, after: str | None = None, limit: int | None = None
    ) -> list[Record]:
        """The records of all matching products, listed or not, in the order of their keys."""
        listed = self._listed_keys(search)
        if search.text.strip():
            other_keys = [products.key_of(record) for record in self._others(search, listed)]
        else:
            other_keys = self._keys(search, self._day(search).others)
        keys = sorted({*listed, *other_keys})
        waiting = [key for key in keys if after is None or key > after]

        wanted = limit or len(waiting)
        found: list[Record] = []
        while waiting and len(found) < wanted:  # A former or pending ID has no record of its own.
            batch, waiting = waiting[:wanted], waiting[wanted:]
            own = set(batch)
            records = products.records(self._context, search.day, own)
            found += (record for record in records if products.key_of(record) in own)
        return found[:wanted]

    def _listed_keys(self, search: ProductSearch) -> list[str]:
        """The keys of the matching products that are listed on the day, in order."""
        return self._keys(search, self._day(search).listed)

    def _others(self, search: ProductSearch, listed: list[str], limit: int | None = None) -> list[Record]:
        """The products that a text finds besides the listed ones.

        They are gone or to come, or match only by a former or pending ID or name, or by a vendor's code.
        """
        known = set(listed)
        keys = [key for key in self._keys(search, self._day(search).others) if key not in known]
        if keys or listed:
            as_an_id = {search.text.strip().upper()} - known
            found = products.records(self._context, search.day, {*keys[:limit], *as_an_id})
        else:  # This reads through all rows that were ever stored.
            found = self._day(search).find(search.text)
        by_key = {
            products.key_of(record): record for record in found if search.table in (None, *record.tables)
        }
        return [by_key[key] for key in sorted(by_key.keys() - known)]

    def _day(self, search: ProductSearch) -> _Day:
        with self._context.database.read() as session:
            version = stored.version(session)
        return self._kept(self._context, search.day, version)

    def _keys(self, search: ProductSearch, rows: Iterable[_Row]) -> list[str]:
        if not _may_find_classes(search):
            rows = (row for row in rows if ALL_TABLES[row.table].has_ids)
        return sorted({row.key for row in self._matching(search, rows)})

    def _matching(self, search: ProductSearch, rows: Iterable[_Row]) -> list[_Row]:
        found = [row for row in rows if search.table in (None, row.table)]
        for word in words(search.text):
            if is_isin(word.upper()):
                own = {(spec.table, _key(spec)) for spec in catalogue.specs(self._context, word, search.day)}
                found = [row for row in found if (row.table, row.key) in own]
            else:
                found = [row for row in found if row.has_word_from(word)]
        return found


def _may_find_classes(search: ProductSearch) -> bool:
    """The rows of Annex E are no products, so they come only when they are looked for."""
    if search.table:
        return not ALL_TABLES[search.table].has_ids
    return bool(search.text.strip())


def _key(spec: Spec) -> str:
    return spec.product_id or text_key(spec.values.get("name", ""))


def _row(table: str, key: str, values: Mapping[str, str]) -> _Row:
    ids = (key, *family_members(key)) if ALL_TABLES[table].has_ids else ()
    names = (*ids, values.get("name", ""), values.get("group_id", ""))
    return _Row(table, key, " ".join(names).casefold())
