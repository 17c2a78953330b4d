"""The search index: the words and tags under which each event is found. It is derived from the log."""

import re
import unicodedata
from collections.abc import Iterable

from sqlalchemy import ColumnElement, and_, insert
from sqlmodel import Session, col, func, select

from notifier.specs.events import Event
from notifier.specs.wording import field_label
from notifier.store.models.web import EventTerm

_WORD = re.compile(r"[^\W_]+(?:[./][^\W_]+)*")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_LONGEST = 40
_TERM = col(EventTerm.term)


def words(text: str) -> list[str]:
    """Without case and accents. 2.6.11 and 105/26 are one word each."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = letters if letters.isascii() else "".join(c for c in letters if not unicodedata.combining(c))
    return [word[:_LONGEST] for word in _WORD.findall(plain)]


def words_to_find(text: str) -> set[str]:
    """Also as people may type them: Münchener as "muenchener", q.beyond as "beyond"."""
    whole = {*words(text), *(() if text.isascii() else words(text.casefold().translate(_UMLAUTS)))}
    joined = (word for word in whole if not word.isalnum())
    return whole | {part for word in joined for part in re.split(r"[./]", word) if part.isalpha()}


def starting_with(word: str) -> ColumnElement[bool]:
    return and_(word <= _TERM, word + "\U0010ffff" > _TERM)


def tagged(kind: str, values: list[str]) -> ColumnElement[bool]:
    return _TERM.in_([_tag(kind, value) for value in values])


def last_indexed(session: Session) -> int:
    """`seq` is the order of commits, so this is all that must be remembered."""
    return session.exec(select(func.max(EventTerm.event))).one() or 0


def add(session: Session, events: Iterable[tuple[int, Event]]) -> None:
    """For the events that follow the last indexed one, each with its `seq`."""
    session.connection().execute(insert(EventTerm), index_rows(events))


def index_rows(events: Iterable[tuple[int, Event]]) -> list[dict[str, object]]:
    return [{"event": seq, "term": term} for seq, event in events for term in _terms(event)]


def _terms(event: Event) -> set[str]:
    data, source = event.data, event.data.source
    changed = [value for change in data.changes.values() for value in (change.old, change.new)]
    changed += [text for one in data.figures for text in (one.old, one.new, field_label(one.field or ""))]
    texts = [*event.product_ids, *event.group_ids, data.name, data.section, data.heading, source.circular]
    texts += [data.before, data.after, data.text, data.reason, *changed, *map(field_label, data.changes)]
    texts += data.isins
    if event.type == "amendment.published":
        texts += [source.title, source.name]
    tags = {
        "field": event.fields,
        "group": event.group_ids,
        "resolves": [data.resolves] if data.resolves else [],
        # Every event has these two, so each leaves a trace for `last_indexed`.
        "circular": [source.circular or ""],
        "document": [source.document or ""],
    }
    found = words_to_find(" ".join(filter(None, texts)))
    return found | {_tag(kind, value) for kind, values in tags.items() for value in values}


def _tag(kind: str, value: str) -> str:
    """No word begins with "=". Sixteen characters are enough to tell documents apart."""
    return f"={kind}:{value.lower()[: 16 if kind == 'document' else _LONGEST]}"
