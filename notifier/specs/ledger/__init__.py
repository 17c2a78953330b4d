"""The ledger: the specs as a pure function of the statements that stand.

A decision is a marked cell, a settled glued cell or a person's answer. It holds from its day until the
next one. A sighting is an unmarked row, an edition or an import. It fills in what is unknown. Where it
differs it is a change, unless a decision explains it: Eurex cuts its documents from working copies, so
unmarked text can be behind or ahead.

`fold` takes a family of keys at a time, and these modules do the work, in this order:

- `editions` picks the editions that matter for those keys.
- `listing` puts each statement to a product, day by day. `identity` tells it which product a key means.
- `steps` walks through each product's days. `fields` gives it the values of each day, from what `cells`
  reads in the rows and what `decisions` explains.
- `doubts` asks about the rows that the gate has doubted.

`statements` has what goes in, and `outcomes` what comes out. Before a statement is stored, `rows` makes its
row and `redatings` may give it another day.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from notifier.specs.ledger.doubts import open_doubts
from notifier.specs.ledger.editions import Differences, PrintedEdition, Series
from notifier.specs.ledger.identity import Turn
from notifier.specs.ledger.listing import Listing
from notifier.specs.ledger.outcomes import Outcome, Question
from notifier.specs.ledger.statements import Edition, Provenance, Statement
from notifier.specs.ledger.steps import Walk, baseline


@dataclass
class Book:
    """What is stored about some keys of one table, with all keys that they have swapped products with."""

    table: str
    keys: set[str]
    statements: list[Statement]
    differences: Differences


@dataclass
class Timeline:
    """What the ledger gives for some keys of one table."""

    keys: set[str]
    outcomes: list[Outcome] = field(default_factory=list)
    """Product by product, and oldest first for each."""
    questions: list[Question] = field(default_factory=list)
    editions: list[Edition] = field(default_factory=list)
    """With what they are now found to lack."""


@dataclass(slots=True)
class _Said:
    """What is said in one turn."""

    statements: list[Statement] = field(default_factory=list)
    editions: list[PrintedEdition] = field(default_factory=list)


def fold(keys: set[str], editions: list[Edition], load: Callable[[set[str]], Book]) -> Timeline:
    """The timeline of some keys, whose book `load` gives. `editions` are all of the table's, oldest first.

    Whether an edition removes anything depends on how much it lacks. Where these keys tip that, the fold is
    made again, with all keys that the edition lacks.
    """
    book = load(keys)
    while True:
        timeline = _fold_book(book, editions)
        place = _first_tipped(editions, timeline.editions)
        if place is None:
            return timeline
        editions = [*timeline.editions[: place + 1], *editions[place + 1 :]]
        lacking = editions[place].lacks
        if not lacking <= book.keys:
            book = load(book.keys | lacking)


def linked(statement: Statement) -> set[str]:
    """The keys whose timelines depend on one another because of a statement."""
    keys = {statement.key}
    if statement.former:
        keys.add(statement.former)
    if statement.in_doubt:
        keys.update(statement.candidate_ids)
    return keys


def _first_tipped(before: list[Edition], after: list[Edition]) -> int | None:
    """The place of the first edition that has begun or ceased to remove what it lacks."""
    for place, edition in enumerate(after):
        if edition.removes != before[place].removes:
            return place
    return None


def _fold_book(book: Book, editions: list[Edition]) -> Timeline:
    """The timeline of all keys in a book, if the editions remove what they are so far known to."""
    series, timeline = Series(editions), Timeline(book.keys)
    missing_by_ingestion: dict[int, set[str]] = {}
    for keys, statements in _families(book):
        if not statements and (only_row := series.never_changed(book.differences[keys[0]])):
            timeline.outcomes.append(baseline(only_row, f"{keys[0]} 0"))
            continue
        for edition, key in _fold_family(book, series, keys, statements, timeline):
            missing_by_ingestion.setdefault(edition.source.ingestion, set()).add(key)
    for edition in editions:
        missing = missing_by_ingestion.get(edition.source.ingestion, ())
        lacks = (edition.lacks - book.keys).union(missing)
        timeline.editions.append(edition if lacks == edition.lacks else replace(edition, lacks=lacks))
    return timeline


def _fold_family(
    book: Book, series: Series, keys: list[str], statements: list[Statement], timeline: Timeline
) -> list[tuple[Edition, str]]:
    """Adds one family's outcomes and questions to the timeline. Returns the keys that editions lack."""
    statements.sort(key=lambda statement: (statement.day, statement.source.arrival))
    differences = {key: book.differences[key] for key in keys if key in book.differences}
    editions = list(series.sightings(differences, [statement.day for statement in statements]))

    listing = Listing(book.table, series, statements)
    for turn, said in _turns(statements, editions).items():
        listing.take(turn, said.statements, said.editions)

    for number, product in enumerate(listing.products):
        walk = Walk(book.table, product, f"{keys[0]} {number}")
        timeline.outcomes += walk.outcomes
        timeline.questions += walk.questions
    timeline.questions += listing.questions
    timeline.questions += open_doubts(statements, editions)
    return listing.missing


def _families(book: Book) -> Iterator[tuple[list[str], list[Statement]]]:
    """Each group of keys that products have moved between, with its statements. Most keys stand alone."""
    family_of = {key: [key] for key in book.differences}
    for statement in book.statements:
        joined = sorted({member for key in linked(statement) for member in family_of.get(key, [key])})
        family_of.update(dict.fromkeys(joined, joined))

    statements_by_first_key: dict[str, list[Statement]] = {}
    for statement in book.statements:
        first_key = family_of[statement.key][0]
        statements_by_first_key.setdefault(first_key, []).append(statement)

    for key, family in family_of.items():
        if key == family[0]:
            yield family, statements_by_first_key.get(key, [])


def _turns(statements: list[Statement], editions: list[PrintedEdition]) -> dict[Turn, _Said]:
    """The statements and editions by turn, oldest first."""
    items: list[Statement | PrintedEdition] = [*statements, *editions]
    items.sort(key=lambda item: (item.day, item.source.arrival))
    turns: dict[Turn, _Said] = {}
    number, previous = 0, None
    for item in items:
        if previous and _begins_a_turn(item.source, previous, turns.get((item.day, number))):
            number += 1
        previous = item.source
        said = turns.setdefault((item.day, number), _Said())
        if isinstance(item, Statement):
            said.statements.append(item)
        else:
            said.editions.append(item)
    return turns


def _begins_a_turn(source: Provenance, previous: Provenance, said: _Said | None) -> bool:
    """Whether a source has its own turn, as an import and a day's second edition do.

    A day's amendments and its first edition speak together. `said` is the turn so far.
    """
    is_second_edition = source.is_edition and said is not None and bool(said.editions)
    stands_apart = source.is_import or previous.is_import or is_second_edition
    return stands_apart and source != previous
