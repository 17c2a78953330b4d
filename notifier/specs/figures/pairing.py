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
    """Each old figure with its new one, in the new order. One that is inserted or deleted has None."""
    if len(old) == len(new) and only_figures_differ(clause.before, clause.after):
        return list(zip(old, new, strict=True))
    old_by_new: dict[Stated, Stated] = {}
    for key in _KEYS:
        paired = set(old_by_new.values())
        old_by_key = _by_unique_key([figure for figure in old if figure not in paired], key)
        new_by_key = _by_unique_key([figure for figure in new if figure not in old_by_new], key)
        for likeness, figure in new_by_key.items():
            if likeness in old_by_key and _may_be_one(old_by_key[likeness], figure):
                old_by_new[figure] = old_by_key[likeness]
    paired = set(old_by_new.values())
    deleted: list[Pair] = [(figure, None) for figure in old if figure not in paired]
    return [*((old_by_new.get(figure), figure) for figure in new), *deleted]


def _by_unique_key(stated: Iterable[Stated], key: Callable[[Stated], Hashable]) -> dict[Hashable, Stated]:
    """The figures whose key no other has. Repetitions of one value are told apart by their order."""
    groups: dict[Hashable, list[Stated]] = {}
    for figure in stated:
        groups.setdefault(key(figure), []).append(figure)
    unique: dict[Hashable, Stated] = {}
    for likeness, group in groups.items():
        has_one_value = len({figure.mention.text for figure in group}) == 1
        if has_one_value:
            for position, figure in enumerate(group):
                unique[likeness, len(group), position] = figure
    return unique


def only_figures_differ(before: str, after: str) -> bool:
    """Whether two wordings are the same but for their digits, and the plurals that follow from those."""
    return _skeleton(before) == _skeleton(after)


def with_replacements_joined(clauses: Sequence[Clause]) -> list[Clause]:
    """The clauses, in which one that is struck whole and typed again with other figures is one edit."""
    struck: dict[Hashable, list[int]] = {}
    for position, clause in enumerate(clauses):
        if clause.before and not clause.after:
            struck.setdefault(_identity(clause, clause.before), []).append(position)
    joined: list[Clause | None] = list(clauses)
    for position, clause in enumerate(clauses):
        is_inserted = clause.after and not clause.before
        if not is_inserted:
            continue
        alike = struck.get(_identity(clause, clause.after), [])
        original = joined[alike[0]] if len(alike) == 1 else None
        if original and original.before != clause.after:
            joined[position] = replace(clause, before=original.before)
            joined[alike[0]] = None
    return [clause for clause in joined if clause]


def _identity(clause: Clause, text: str) -> Hashable:
    """Digits that are part of a name or an ID tell two rows apart."""
    names = re.findall(r"[A-Z]\w*[0-9]\w*|[0-9]+(?=®| Index| Fut| Opt)|(?<=[a-zX®] )[0-9]+(?= \|)", text)
    return clause.kind, clause.section, clause.heading, clause.effective_date, _skeleton(text), *names


def _skeleton(text: str) -> str:
    return _PLURAL.sub("", _DIGITS.sub("0", " ".join(text.split())))


def _may_be_one(old: Stated, new: Stated) -> bool:
    """Whether a figure can have become the other. It cannot for other products or another subject."""
    if old.mention.text == new.mention.text:
        return True
    both_have_products = old.product_ids and new.product_ids
    if both_have_products and set(old.product_ids).isdisjoint(new.product_ids):
        return False
    shared = set(_words(old).split()) & set(_words(new).split())
    return bool(old.field) or old.label == new.label or len(shared) > 1
