"""Which figure of the old wording has become which of the new."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace

from notifier.specs.document import Clause
from notifier.specs.figures.stated import Stated

Pair = tuple[Stated | None, Stated | None]

_DIGITS = re.compile(r"[0-9]+(?:[.,:'’][0-9]+)*")
_PLURAL = re.compile(r"(?<=point)s|(?<=contract)s|(?<=unkt)en?|(?<=ontrakt)en?")


def _what(figure: Stated) -> Hashable:
    return figure.column, figure.mention.kind, figure.field


def _words(figure: Stated) -> str:
    return _PLURAL.sub("", figure.around)


_KEYS: tuple[Callable[[Stated], Hashable], ...] = (
    lambda figure: (_what(figure), frozenset(figure.product_ids), _words(figure), figure.mention.text),
    lambda figure: (_what(figure), frozenset(figure.product_ids), _words(figure)),
    lambda figure: (
        _what(figure),
        frozenset(figure.product_ids),
        figure.field or _PLURAL.sub("", figure.label),
    ),
    lambda figure: (_what(figure), figure.mention.unit, figure.mention.text),
    lambda figure: (_what(figure), figure.mention.unit),
)
"""From the closest likeness to the loosest."""


def pairs(clause: Clause, old: Sequence[Stated], new: Sequence[Stated]) -> list[Pair]:
    """In the order of the new wording. A figure that is inserted or deleted has None beside it."""
    if len(old) == len(new) and only_figures_differ(clause.before, clause.after):
        return list(zip(old, new, strict=True))
    old_by_new: dict[Stated, Stated] = {}
    for key in _KEYS:
        taken = set(old_by_new.values())
        left = _alone((figure for figure in old if figure not in taken), key)
        right = _alone((figure for figure in new if figure not in old_by_new), key)
        old_by_new |= {
            figure: left[k] for k, figure in right.items() if k in left and _may_be_one(left[k], figure)
        }
    taken = set(old_by_new.values())
    return [
        *((old_by_new.get(figure), figure) for figure in new),
        *((figure, None) for figure in old if figure not in taken),
    ]


def _alone(stated: Iterable[Stated], key: Callable[[Stated], Hashable]) -> dict[Hashable, Stated]:
    """Those whose key no other has. Repetitions of one value are told apart by their order."""
    groups: dict[Hashable, list[Stated]] = {}
    for figure in stated:
        groups.setdefault(key(figure), []).append(figure)
    alike = ((k, group) for k, group in groups.items() if len({figure.mention.text for figure in group}) == 1)
    return {(k, len(group), at): figure for k, group in alike for at, figure in enumerate(group)}


def only_figures_differ(before: str, after: str) -> bool:
    return _skeleton(before) == _skeleton(after)


def with_replacements_joined(clauses: Sequence[Clause]) -> list[Clause]:
    """A paragraph or row that is struck whole, and typed again nearby with other figures, is one edit."""
    struck: dict[Hashable, list[int]] = {}
    for at, clause in enumerate(clauses):
        if clause.before and not clause.after:
            struck.setdefault(_identity(clause, clause.before), []).append(at)
    joined: list[Clause | None] = list(clauses)
    for at, clause in enumerate(clauses):
        olds = struck.get(_identity(clause, clause.after), []) if clause.after and not clause.before else []
        if len(olds) == 1 and joined[olds[0]] and (before := clauses[olds[0]].before) != clause.after:
            joined[at], joined[olds[0]] = replace(clause, before=before), None
    return [clause for clause in joined if clause]


def _identity(clause: Clause, text: str) -> Hashable:
    """Digits that are part of a name or an ID tell two rows apart."""
    names = re.findall(r"[A-Z]\w*[0-9]\w*|[0-9]+(?=®| Index| Fut| Opt)|(?<=[a-zX®] )[0-9]+(?= \|)", text)
    return clause.kind, clause.section, clause.heading, clause.effective_date, _skeleton(text), *names


def _skeleton(text: str) -> str:
    return _PLURAL.sub("", _DIGITS.sub("0", " ".join(text.split())))


def _may_be_one(old: Stated, new: Stated) -> bool:
    if old.mention.text == new.mention.text:
        return True
    if old.product_ids and new.product_ids and not set(old.product_ids) & set(new.product_ids):
        return False
    shared = set(_words(old).split()) & set(_words(new).split())
    return bool(old.field) or old.label == new.label or len(shared) > 1
