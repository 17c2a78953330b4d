"""What gives a clause its meaning: the section's title, a list's opening, a table's head."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from notifier.specs.document import Clause
from notifier.specs.figures.heads import Head, head_of, split_heading
from notifier.specs.figures.language import decimal_mark
from notifier.specs.figures.names import Contract, ContractScope, products_of
from notifier.specs.figures.plain_form import brings_no_subject
from notifier.specs.figures.products import ProductFinder
from notifier.specs.figures.rows import ClauseTable
from notifier.specs.figures.sentences import FigureContext, RunningText, without_names
from notifier.specs.figures.set_apart import meant
from notifier.specs.figures.stated import Stated
from notifier.specs.figures.topics import Topic, last_cue

_ITEM = re.compile(r"[•●○▪■◦–\uf0a7\uf0b7o-] |\(?(?:[a-z]{1,2}|[ivx]{1,4})\) |[a-zäöü]")
_PARTS: dict[str, Contract] = {"1.": "future", "2.": "option"}
_ORDINARY_CONTRACTS = ("1.1.", "1.2.", "1.3.", "1.5.", "2.3.", "2.4.")
"""On interest rates and indexes. Other subparts have other contracts on the same indexes, as on dividends."""
_NEAR = 60
"""So many clauses above are looked at. Lists and the heads of tables lie within."""


@dataclass(frozen=True)
class ClauseVersion:
    """A clause before or after its edit."""

    stated: list[Stated]
    product_ids: tuple[str, ...]


class Outline:
    def __init__(self, clauses: Sequence[Clause], products: ProductFinder) -> None:
        self._clauses, self._products = clauses, products
        self._positions = {(clause.place, clause.after): at for at, clause in enumerate(clauses)}

    def versions(self, clause: Clause) -> tuple[ClauseVersion, ClauseVersion]:
        """What a clause states before its edit, and after it."""
        above = self._above(clause)
        title, _ = split_heading(clause)
        if clause.kind != "row":
            context = self._context(clause, title, above)
            return self._paragraph(clause.before, context), self._paragraph(clause.after, context)
        head = head_of(clause, above, self._products)
        context = self._context(clause, title, above[head.clauses :])
        return self._row(clause.before, head, context), self._row(clause.after, head, context)

    def decimal_mark(self, clause: Clause) -> str | None:
        near = " ".join(_text(other) for other in self._above(clause)[:5])
        return decimal_mark((f"{clause.before} {clause.after}", clause.heading or "", near))

    def _above(self, clause: Clause) -> list[Clause]:
        """The clauses above it in the same section, nearest first."""
        at = self._positions.get((clause.place, clause.after), 0)
        near = reversed(self._clauses[max(at - _NEAR, 0) : at])
        return list(takewhile(lambda other: other.section == clause.section, near))

    def _context(self, clause: Clause, title: str, above: list[Clause]) -> FigureContext:
        context = FigureContext(
            f"{clause.section or ''} {title}", scope=_scope(clause.section or "").under(title)
        )
        ids = self._products.named(title, context.scope)
        cue = last_cue(without_names(title, self._products.find(title, context.scope)))
        context = replace(context, cue=cue if cue and cue.topic is not Topic.OTHER else None, product_ids=ids)
        if clause.kind == "footnote":
            return FigureContext(context.title, scope=context.scope)
        for text in reversed(list(self._openings(above, context))):
            opened = RunningText(text, context, self._products).context
            # "The following applies:" brings no subject, and the title's stands.
            keeps = opened.cue is None and re.search(r"(?i)follow|folgend", text)
            context = replace(opened, cue=context.cue) if keeps else opened
        return context

    def _openings(self, above: list[Clause], context: FigureContext) -> Iterator[str]:
        """The unfinished sentences that a list or table goes on with, innermost first."""
        is_nested = False
        for text in (_text(other) for other in above if other.kind == "paragraph"):
            is_item = _ITEM.match(text) is not None
            if self._is_unfinished(text, context):
                if not (is_item and is_nested):
                    yield text
                is_nested = True
                if not is_item and not brings_no_subject(without_names(text, self._products.find(text))):
                    return
            elif not is_item and text.endswith("."):
                return

    def _is_unfinished(self, text: str, context: FigureContext) -> bool:
        """Whether a paragraph ends in a colon, or else with neither a stop nor a figure."""
        if text.endswith((".", ",", ";")):
            return False
        last_sentence = re.split(r"\. (?=[A-Z])", text)[-1]
        return text.endswith(":") or not self._paragraph(last_sentence, context).stated

    def _paragraph(self, text: str, context: FigureContext) -> ClauseVersion:
        stated = RunningText(text, context, self._products).stated
        return ClauseVersion(stated, self._products.named(text, context.scope))

    def _row(self, text: str, head: Head, context: FigureContext) -> ClauseVersion:
        cells, stated, named = head.cells(text), list[Stated](), list[str]()
        for part in head.parts(len(cells)):
            above = [row[part] if len(row) == len(cells) else row for row in head.rows]
            table = ClauseTable(head.headings[part], above, context, self._products)
            stated += [
                replace(figure, column=figure.column + part.start) for figure in table.stated(cells[part])
            ]
            named += table.named(cells[part])
        # One that the row leaves out is concerned too, when that exception is edited.
        names = self._products.find(text, context.scope)
        meant_names = meant(names, without_names(text, names))
        named += products_of(name for name in names if name not in meant_names)
        return ClauseVersion(stated, tuple(dict.fromkeys(named)))


def _scope(section: str) -> ContractScope:
    usual = _PARTS.get(section[:2])
    return ContractScope(usual, usual if f"{section}.".startswith(_ORDINARY_CONTRACTS) else None)


def _text(clause: Clause) -> str:
    return clause.after or clause.before
