"""The documents of a simulated Eurex. Their unmarked text is cut from working copies."""

from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date

from notifier.specs.document import Clause, Document, Place, Row
from tests.ledger.world import START, TABLE, days

MISREAD_SIZE = "1050"
"""It is a possible size. Only a stored 10 shows that something has run into it."""


@dataclass(eq=False)
class Publication:
    name: str
    published: date
    document: Document | None
    """None for the word that `after` is withdrawn."""
    after: "Publication | None" = None
    """The one that it corrects or withdraws, which has to come first."""
    circular: str | None = None
    follows: "Publication | None" = None
    """One that has to come first, although this does not name it."""
    misread: dict[str, dict[str, str]] = field(default_factory=dict)
    """By product ID, the true values of each row whose edit was misread."""


def publications(world, editions):
    """The first is the baseline, and the last an edition that has caught up with everything.

    Of the editions, only the baseline prints clauses: what a later one adds depends on the order of arrival.
    """
    chance, found = world.chance, []
    for number, one in enumerate(world.amendments):
        first_day = one.first_day or one.day
        published = first_day - days(chance.randint(3, 40))
        first = _amendment(world, one, first_day, one.typo or one.acts, one.clause_typo or one.clause)
        found.append(original := Publication(f"{number}", published, first))
        later = published + days(chance.randint(1, 20))
        if one.fate == "withdrawn":
            found.append(Publication(f"{number} withdrawn", later, None, original))
        elif one.fate != "stands":
            again = _amendment(world, one, one.day, one.acts, one.clause)
            found.append(Publication(f"{number} {one.fate}", later, again, original if one.typo else None))
            # A clause whose earlier day arrives second is taken as brought forward, and nobody is asked.
            found[-1].follows = original if one.clause else None
    for offset in chance.sample(range(7, world.busy_days + 36), editions):
        day = START + days(offset)
        found.append(Publication(f"edition {day}", day, _edition(day, _working_copy(world, day))))
    found.sort(key=lambda one: one.published)
    for number, one in enumerate(found):
        one.circular = f"{number + 1:03}/27" if one.document and one.document.kind == "amendment" else None
    end = START + days(480)
    baseline = Publication("baseline", START - days(60), _edition(START, world.on(START)))
    baseline.document.clauses = [
        _clause(section, figure, figure) for section, figure in world.first_figures.items()
    ]
    return [baseline, *found, Publication("last edition", end, _edition(end, world.on(end)))]


def with_misreadings(world, printed):
    """The publications with some rows spoilt as a reader might, so that the gate has to doubt them.

    Where that hides an edit, a well-read copy of the amendment follows. The last edition is not spoilt.
    """
    standing = {str(number) for number, one in enumerate(world.amendments) if one.fate == "stands"}
    copies = []
    for publication in printed[:-1]:
        if publication.document is None:
            continue
        well_read = deepcopy(publication.document)
        truth = world.specs(well_read.effective_date)
        for row in publication.document.rows:
            edits_block_size = row.before.keys() == {"min_block_tes"} and row.product_id in truth
            if edits_block_size and publication.name in standing:
                _miss_the_marks(row)
                publication.misread[row.product_id] = truth[row.product_id]
            elif _has_a_steady_size_of_10(world, row) and world.chance.random() < 0.3:
                _misprint(row, "contract_size", MISREAD_SIZE)
        if publication.misread:
            later = publication.published + days(world.chance.randint(1, 20))
            copies.append(
                Publication(f"{publication.name} copy", later, well_read, None, publication.circular)
            )
    return [*printed, *copies]


def _miss_the_marks(row):
    """The struck block size and the new one are read as one number."""
    old, new = row.before["min_block_tes"], row.values["min_block_tes"]
    row.mark, row.before = None, {}
    _misprint(row, "min_block_tes", old + new)


def _misprint(row, name, value):
    row.values[name] = value
    row.text = " ".join([row.product_id, *row.values.values()])


def _has_a_steady_size_of_10(world, row):
    """Whether the row prints that size, and no amendment touches it or gives the ID to another product."""
    if row.mark or row.values["contract_size"] != "10":
        return False
    for amendment in world.amendments:
        for act in (*amendment.acts, *amendment.typo):
            if _size_under(row.product_id, act.old) != _size_under(row.product_id, act.new):
                return False
    return True


def _size_under(product_id, values):
    return values["contract_size"] if values and values["id"] == product_id else None


def _working_copy(world, day):
    """Behind, ahead or on time, and with some of the mistakes that were current."""
    chance = world.chance
    cut = day + days(chance.choice([0, 0, -chance.randint(1, 40), chance.randint(1, 40)]))
    current = [one for one in world.amendments if one.fate != "stands" and abs((one.day - day).days) < 30]
    state = world.on(max(cut, START), [one for one in current if chance.random() < 0.5])
    ids = [row["id"] for row in state.values()]
    return state if len(set(ids)) == len(ids) else world.on(day)


def _edition(day, state):
    rows = [_row(values, number) for number, values in enumerate(state.values())]
    return Document("consolidated", header_date=day, titled=True, rows=rows)


def _amendment(world, amendment, day, acts, edit):
    copy, rows = _working_copy(world, day), []
    moves_ids = any(not act.old or not act.new or act.old["id"] != act.new["id"] for act in acts)
    for act in acts:
        edited = (
            {name for name in act.old if act.old[name] != act.new[name]} if act.old and act.new else set()
        )
        printed = act.new or act.old
        if act.old:
            # The unmarked cells of a marked row come from the working copy too, even the ID.
            stale = copy.get(act.who, {}).items()
            printed = printed | {f: v for f, v in stale if f not in edited and not (f == "id" and moves_ids)}
        row = _row(printed, len(rows))
        row.mark = "removed" if not act.new else "added" if not act.old else "changed" if edited else None
        row.before = {"product_id" if name == "id" else name: act.old[name] for name in edited}
        rows.append(row)
    used = {row.product_id for row in rows} | {row.before.get("product_id") for row in rows}
    others = [
        v for who, v in copy.items() if v["id"] not in used and all(a.who != who for a in amendment.acts)
    ]
    rows += [_row(values, len(rows) + n) for n, values in enumerate(world.chance.sample(others, 4))]
    clauses = [_clause(edit.section, edit.old, edit.new)] if edit else []
    return Document("amendment", closing_date=day, titled=True, rows=rows, clauses=clauses)


def wording(section, figure):
    return f"Under number {section}, the minimum size of a block trade is {figure} contracts."


def _clause(section, old, new):
    return Clause(
        "paragraph", section, "Block Trades", wording(section, old), wording(section, new), Place(2)
    )


def _row(values, number):
    cells = {name: value for name, value in values.items() if name != "id"}
    return Row(
        TABLE, values["id"], Place(1, lines=(number + 1, number + 1)), " ".join(values.values()), cells
    )
