"""All specs of a day with their search words, kept until something new is stored."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from sqlmodel import func, select

from notifier.context import Context
from notifier.specs.timeline import Spec
from notifier.specs.values import family_members
from notifier.specs.vocabulary.ids import is_isin
from notifier.store.models.specs import Ingestion
from notifier.store.terms import words, words_to_find
from notifier.use_cases import catalogue

_DAYS_KEPT = 4


@dataclass(frozen=True, slots=True)
class Listed:
    table: str
    product_id: str | None
    values: dict[str, str]
    terms: str
    """Its words, each after a space."""


class Directory:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._folded = lru_cache(_DAYS_KEPT)(self._fold)

    def find(self, day: date, table: str | None = None, text: str = "") -> list[Listed]:
        """Each word of `text` must begin a word of the ID, the name or the group, or be its ISIN."""
        with self._context.database.read() as session:
            version = session.exec(select(func.max(Ingestion.id), func.max(Ingestion.ingested_at))).one()
        found = [spec for spec in self._folded(day, tuple(version)) if table in (None, spec.table)]
        for word in words(text):
            if is_isin(word.upper()):
                own = {(spec.table, spec.product_id) for spec in catalogue.specs(self._context, word, day)}
                found = [spec for spec in found if (spec.table, spec.product_id) in own]
            else:
                found = [spec for spec in found if f" {word}" in spec.terms]
        return found

    def _fold(self, day: date, _version: object) -> list[Listed]:
        return [_listed(spec) for spec in catalogue.specs(self._context, as_of=day)]


def _listed(spec: Spec) -> Listed:
    values, product_id = spec.values, spec.product_id or ""
    names = (product_id, *family_members(product_id), values.get("name", ""), values.get("group_id", ""))
    terms = "".join(f" {word}" for word in words_to_find(" ".join(names)))
    return Listed(spec.table, spec.product_id, values, terms)
