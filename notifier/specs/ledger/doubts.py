"""Rows in doubt. They state nothing, and are questions until another document answers them."""

from collections.abc import Iterator, Sequence

from notifier.specs.ledger.editions import PrintedEdition
from notifier.specs.ledger.outcomes import ROW, Question
from notifier.specs.ledger.rows import readings
from notifier.specs.ledger.statements import BEHIND, Edition, Statement


def open_doubts(statements: Sequence[Statement], editions: Sequence[PrintedEdition]) -> Iterator[Question]:
    """A question for each row in doubt that no other document has answered."""
    rows_of_editions = [row for printed in editions for row in printed.rows]
    for statement in (*statements, *rows_of_editions):
        if not statement.in_doubt or statement.withdrawn or statement.carried:
            continue
        if not _is_answered(statement, statements, editions):
            yield _question(statement)


def _question(doubted: Statement) -> Question:
    row = doubted.row
    candidates = {field: readings(row, field) for field in (*row.fused, *row.unclear)}
    if "product_id" in candidates and "product_id" in row.candidates:
        candidates["product_id"] = row.candidates["product_id"]
    return Question(doubted.key, ROW, doubted, " ".join(row.doubts), candidates, row.values)


def _is_answered(
    doubted: Statement, statements: Sequence[Statement], editions: Sequence[PrintedEdition]
) -> bool:
    """Whether the marks of another copy, or a later edition, tell what a row in doubt did."""
    keys = {doubted.key, doubted.former, *doubted.candidate_ids}
    for other in statements:
        is_another_copy = other.day == doubted.day and other.source.arrival != doubted.source.arrival
        if is_another_copy and other.key in keys and _covers(other, doubted):
            return True
    for printed in editions:
        if printed.day > doubted.day:
            rows = [row for row in printed.rows if row.key in keys]
            if _shows_the_outcome(doubted, printed.edition, rows):
                return True
    return False


def _covers(other: Statement, doubted: Statement) -> bool:
    """Whether another statement surely decides the whole row, or all cells that seem edited in it."""
    if not other.is_marked or other.in_doubt or other.withdrawn:
        return False
    edited = {*doubted.row.before, *doubted.row.fused}
    return other.row.mark != "changed" or edited <= other.row.before.keys()


def _shows_the_outcome(doubted: Statement, edition: Edition, rows: list[Statement]) -> bool:
    """Whether a later edition, which prints `rows` under the doubted keys, shows what came of the row.

    An edition may lag behind an amendment. While it may, it counts only if it shows just what was read.
    """
    if any(row.in_doubt for row in rows):
        return False
    if not rows and not edition.whole:
        return False
    may_lag = not doubted.source.is_edition and edition.day - doubted.day <= BEHIND
    if not may_lag:
        return True
    if doubted.row.mark == "removed":
        return not rows and doubted.row.product_id is not None
    as_read = doubted.row.values.items()
    return any(printed.key == doubted.key and as_read <= printed.row.values.items() for printed in rows)
