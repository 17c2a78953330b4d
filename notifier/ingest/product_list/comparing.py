"""A new list beside the one before it and the announced changes. Nothing is stored yet."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from notifier.ingest.product_list import oddities
from notifier.ingest.product_list.columns import Layout, ListContent
from notifier.ingest.product_list.hearing import Hearing
from notifier.specs.document import Place
from notifier.specs.drafts import Draft
from notifier.specs.product_list.floods import Overwritten, floods, since_before
from notifier.specs.product_list.moves import Move, moves
from notifier.specs.product_list.news import gap_notes, news
from notifier.specs.product_list.table import Products
from notifier.specs.product_list.verdicts import Verdict, unexplained
from notifier.specs.tables import LISTED


@dataclass(frozen=True)
class ListComparison:
    verdicts: list[Verdict]
    moves: list[Move]
    """Those that are news."""
    flooded: dict[str, list[Move]]
    ebbed: list[str]
    """The fields whose earlier flood this list takes back."""
    missing: list[str]
    """The products whose absence nobody announced."""


def compare(
    before: Products, earlier: Layout, new: ListContent, overwritten: Overwritten, heard: Hearing | None
) -> ListComparison:
    """The verdicts on what was announced, and the other moves sorted into news and floods.

    `overwritten` is what earlier floods replaced.
    """
    fresh = set(new.layout.fields) - set(earlier.fields)
    all_moves = [move for move in moves(before, new.products, fresh) if not _was_unread(move, earlier)]
    unannounced = unexplained(all_moves, heard.verdicts() if heard else [], disputed=False)
    flooded, ebbed = floods(unannounced, before), []
    for field in flooded.keys() & overwritten.keys():
        left = since_before(flooded[field], overwritten)
        if not floods(left, before):
            ebbed.append(field)
            all_moves = _without(all_moves, flooded.pop(field)) + left
    verdicts = heard.verdicts(distrusted=flooded) if heard else []
    left = _without(unexplained(all_moves, verdicts), [move for flood in flooded.values() for move in flood])
    gone = (move for move in unannounced if move.field == LISTED and move.new is None)
    return ListComparison(
        verdicts, left, flooded, ebbed, [] if LISTED in ebbed else [m.product_id for m in gone]
    )


def drafts(
    comparison: ListComparison, before: Products, earlier: Layout, new: ListContent, days: tuple[date, date]
) -> list[Draft]:
    """The reviews of what is odd about the file, then the events for its news.

    `days` are those of the earlier list and of this one.
    """
    told = news(comparison.moves, before, new.products, gap_notes(*days))
    for draft in told:
        if draft.type != "product.removed" and (lines := new.lines.get(draft.product_id or "")):
            draft.place = Place(1, lines=lines)
    return [
        *oddities.about_columns(new.layout, earlier),
        *oddities.about_floods(comparison.flooded),
        *oddities.about_unread(new.layout, earlier),
        *told,
    ]


def _was_unread(move: Move, earlier: Layout) -> bool:
    return move.old is None and move.field in earlier.unread.get(move.product_id, ())


def _without(all_moves: Sequence[Move], unwanted: Sequence[Move]) -> list[Move]:
    dropped = set(unwanted)
    return [move for move in all_moves if move not in dropped]
