"""What the cells of one day's rows say of one product: decisions, sightings and questions."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from notifier.specs.gate.cells import Glued, Printed, Unsettled, Verdict, judge
from notifier.specs.ledger.decisions import Decision, Decisions, marked_decisions
from notifier.specs.ledger.statements import AHEAD, Statement
from notifier.specs.tables import LEDGER_TABLES
from notifier.specs.wording import field_label, long_date

Values = Mapping[str, str | None]
"""None says that the field has no value. An absent field is unknown."""


@dataclass(slots=True)
class Sighting:
    """One field's value, as an unmarked cell shows it."""

    field: str
    value: str | None
    statement: Statement


@dataclass(slots=True)
class Cells:
    """What one day's rows say of one field."""

    decisions: list[Decision] = field(default_factory=list)
    sightings: list[Sighting] = field(default_factory=list)
    unsettled: list[tuple[Statement, Unsettled]] = field(default_factory=list)


def is_plain(statement: Statement) -> bool:
    """Whether its row is unmarked, and every cell holds one clear value."""
    row = statement.row
    return not (row.mark or row.fused or row.unclear)


def cells_of(statements: list[Statement], stored: Values, decisions: Decisions) -> dict[str, Cells]:
    """The cells of one day's statements by field, in the table's order. `stored` held before the day."""
    cells = {name: Cells() for name in LEDGER_TABLES[statements[0].row.table].fields}
    for statement in statements:
        row = statement.row
        decided = {decision.field: decision for decision in marked_decisions(statement)}
        printed_fields = {*row.values, *row.before, *row.fused, *row.unclear, *row.blank}
        for name in cells.keys() & printed_fields:
            if name in decided:
                cells[name].decisions.append(decided[name])
            else:
                _add_unmarked(cells[name], name, statement, stored.get(name), decisions)
    return cells


def _add_unmarked(
    cells: Cells, name: str, statement: Statement, stored: str | None, decisions: Decisions
) -> None:
    """Adds a cell whose marks decide nothing: as a sighting, as a glued cell's decision, or as unsettled."""
    verdict = _verdict(name, statement, stored, decisions)
    if isinstance(verdict, Printed):
        cells.sightings.append(Sighting(name, verdict.value, statement))
    elif statement.carried:
        return  # The edition that first printed it has settled it, or asked.
    elif isinstance(verdict, Glued):
        _add_glued(cells, Decision(name, stored, verdict.new, statement, "text"), decisions)
    elif settled := _settled_later(name, statement, verdict, decisions):
        cells.decisions.append(Decision(name, stored, settled, statement, "text"))
    else:
        cells.unsettled.append((statement, verdict))


def _verdict(name: str, statement: Statement, stored: str | None, decisions: Decisions) -> Verdict:
    """The gate's verdict on a cell. But what only looks glued is one value if a decision has that value."""
    row = statement.row
    verdict = judge(row, name, stored)
    if isinstance(verdict, Printed) or name in row.fused or name in row.unclear:
        return verdict
    printed = row.values.get(name)
    if decisions.behind(name, printed, statement) or decisions.ahead(name, printed, statement):
        return Printed(printed)
    return verdict


def _add_glued(cells: Cells, decision: Decision, decisions: Decisions) -> None:
    """Adds a glued cell's decision, unless it may be a repeat.

    After 50 has become 75, a second "5075" would be read as 75 becoming 50.
    """
    statement, last = decision.statement, decisions.last(decision.field)
    if last is None or not _may_repeat(decision, last):
        cells.decisions.append(decision)
        return
    dated_copy_has_come = statement.is_undated and last.statement.source.arrival > statement.source.arrival
    if dated_copy_has_come:
        return
    reason = (
        f"The {field_label(decision.field)} is printed as two values. "
        f"This may repeat or undo the change of {long_date(last.statement.day)}."
    )
    candidates = [value for value in (decision.old, decision.new) if value]
    cells.unsettled.append((statement, Unsettled(reason, candidates)))


def _may_repeat(glued: Decision, last: Decision) -> bool:
    is_recent = glued.statement.is_undated or glued.statement.day - last.statement.day <= AHEAD
    return is_recent and last.is_between((glued.old, glued.new))


def _settled_later(name: str, statement: Statement, cell: Unsettled, decisions: Decisions) -> str | None:
    """The candidate of an amendment's unsettled cell that the next redline strikes, and which so held."""
    coming = decisions.coming(name, statement)
    if not coming or coming[0].basis != "redline" or statement.source.kind != "amendment":
        return None
    redline = coming[0]
    if len(cell.candidates) == 2 and redline.is_between(cell.candidates):
        return None  # It may be this very change, on another day.
    return next((candidate for candidate in cell.candidates if redline.strikes(candidate)), None)
