"""Which changes some words mean: "the amendments to Annex B", "the delisting of KC4L"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from notifier.specs.dates import vocabulary
from notifier.specs.dates.changes import DatableChange
from notifier.specs.document import Clause, Row
from notifier.specs.tables import TABLES
from notifier.specs.values import family_members
from notifier.specs.vocabulary.companies import short_name
from notifier.specs.vocabulary.ids import codes_in, likely_codes_in, with_codes_replaced

_AND = r"(?:,|,? (?:and|und|sowie|&|to|bis)| ?[/–-]) ?"
_ANNEXES = re.compile(rf"\b(?i:Annex(?:e[sn]?)?|Anh[aä]nge?n?s?) ([A-H]\b(?:{_AND}[A-H]\b)*)")
_NUMBER = r"[1-9]\d?(?:\.[1-9]\d?){1,4}(?!\d)"
_SECTIONS = re.compile(
    r"\b(?i:(?:sub)?(?:sections?|parts?)|numbers?|nos?\.|clauses?|items?|ziffern?|ziff\.|nr\.|nummern?"
    rf"|(?:teil)?abschnitte?n?s?) ({_NUMBER}(?:{_AND}{_NUMBER})*)"
)
_PART_WORDS = {
    "part": "parts?|teile?s?n?|abschnitte?s?|sections?",
    "article": "articles?|artikels?|art\\.|§",
    "attachment": "attachments?|anlagen?|appendix",
    "item": "under|unter|items?|points?|punkt",
}
_PART_NUMBER = r"(?:\d\d?(?!\.?\d)|[IVX]{1,4}|[A-H])\b"
_PARTS = {
    name: re.compile(rf"(?<!\w)(?i:{words}) ({_PART_NUMBER}(?:{_AND}{_PART_NUMBER})*)")
    for name, words in _PART_WORDS.items()
}
_GROUP_WORDS = re.compile(r"(?i)\b(?:groups?|(?:cash )?markets?|gruppen?(?:kennung(?:en)?)?|kassamarkt)\b")
_OTHER_FAMILY = re.compile(r"(?i)\b([^\W\d]+)[ -](?:futures?|options?)\b")
_MARKED = re.compile(r"\b(?:with|by|mit) (?:an? |einem )?\(?(\*+|†|asterisk|Sternchen)\)?(?: \w+zeichneten)?")
_KNOWN = "\0"
_UNDERSTOOD = vocabulary.FILLERS | vocabulary.QUALIFIERS


@dataclass(frozen=True)
class Scope:
    """The changes that some words name, by their place, their products and their subject."""

    sections: frozenset[str] = frozenset()
    """Such as "Annex B", "2.6.11" or "part b"."""
    tables: frozenset[str] = frozenset()
    products: frozenset[str] = frozenset()
    subjects: frozenset[str] = frozenset()
    """Fields, `added`, `removed` and footnote signs."""
    vague: bool = False
    """The words narrow it down further, in a way that is not understood."""
    is_bare: bool = False
    """Every word is understood."""

    @property
    def is_named(self) -> bool:
        return any((self.sections, self.tables, self.products, self.subjects))

    def closeness(self, change: DatableChange) -> int | None:
        """How closely the words name the change: 0 if they name nothing, None if they name others."""
        place = self._place(change) if self.sections or self.tables else 0
        if place is None:
            return None
        if self.products and not self.products & _ids_of(change.item):
            return None
        if self.subjects and not self.subjects & _subjects_of(change):
            return None
        return place + (10 if self.subjects else 0) + (20 if self.products else 0)

    def _place(self, change: DatableChange) -> int | None:
        item = change.item
        table = TABLES.get(item.table) if isinstance(item, Row) else None
        its_section = item.section if isinstance(item, Clause) else change.section
        closenesses = [1] if self.sections & change.parts else []
        for section in self.sections:
            if section == its_section or (table and section == f"Annex {table.annex}"):
                closenesses.append(4 + section.count("."))
            elif _is_within(its_section, section) or (table and _is_within(table.section, section)):
                closenesses.append(1 + section.count("."))
        if not self.sections:
            kin = [TABLES[key] for key in self.tables]
            near = any(
                its_section == f"Annex {t.annex}" or (t.section and _is_within(its_section, t.section))
                for t in kin
            )
            # The fewer tables a phrase means, the closer it is: "dividend futures" before "futures".
            is_meant = table in kin if table else near
            if is_meant:
                closenesses.append(3 if len(kin) < 4 else 2)
        return max(closenesses, default=None)


class Scopes:
    """Reads scopes against the products that one document prints."""

    def __init__(self, changes: Sequence[DatableChange]) -> None:
        items = [change.item for change in changes if isinstance(change.item, Row) or change.is_edited]
        self._ids = {product_id for item in items for product_id in _ids_of(item)}
        self._names: dict[str, set[str]] = {}
        self._groups: dict[str, set[str]] = {}
        for row in (item for item in items if isinstance(item, Row) and item.product_id):
            for name in filter(
                None, (short_name(side.get("name") or "") for side in (row.values, row.before))
            ):
                self._names.setdefault(name, set()).add(row.product_id or "")
            for field in ("group_id", "cash_market"):
                for code in filter(None, (row.values.get(field), row.before.get(field))):
                    self._groups.setdefault(code, set()).add(row.product_id or "")

    def read(self, words: str) -> Scope:
        """The scope of the words. Each step blanks what it understands, and what is left may be vague."""
        words, products = self._products(words)
        words, members = self._members(words)
        words, sections = _sections(words)
        signs = {"*" if sign.isalpha() else sign for sign in _MARKED.findall(words)}
        words = _MARKED.sub(_KNOWN, words)
        words, tables = _phrases(words, vocabulary.TABLE_WORDS)
        bare = _OTHER_FAMILY.sub(lambda match: match[0] if match[1].lower() in _UNDERSTOOD else "?", words)
        rest, families = _phrases(bare, vocabulary.FAMILY_WORDS)
        rest, subjects = _phrases(rest, vocabulary.SUBJECT_WORDS)
        is_bare = "?" not in rest and set(re.findall(r"[^\W\d]{2,}", rest.lower())) <= _UNDERSTOOD
        return Scope(
            frozenset(sections),
            frozenset(tables | families),
            frozenset(products or members),
            frozenset(subjects | signs),
            _is_vague(rest),
            is_bare,
        )

    def _products(self, words: str) -> tuple[str, set[str]]:
        products = codes_in(words) & self._ids
        by_name: set[str] = set()
        for name in sorted((name for name in self._names if name in words), key=len, reverse=True):
            words, count = re.subn(rf"(?<!\w){re.escape(name)}(?!\w)(?: [A-Z][\w./]*)*", _KNOWN, words)
            by_name |= self._names[name] if count else set()
        words = with_codes_replaced(words, products, _KNOWN)
        # "Siemens AG (SIEG)" means one of the products on that share.
        return words, products if products & by_name else products | by_name

    def _members(self, words: str) -> tuple[str, set[str]]:
        """The products of a group or a cash market: "for products with group ID CH01"."""
        codes = codes_in(words) & self._groups.keys()
        if not codes:
            return words, set()
        words = with_codes_replaced(words, codes, _KNOWN)
        return _GROUP_WORDS.sub("", words), {
            product_id for code in codes for product_id in self._groups[code]
        }


def part_of(heading: str) -> str | None:
    """The part that a line such as "Article 2" opens."""
    matches = ((name, pattern.match(heading)) for name, pattern in _PARTS.items() if name != "item")
    return next(
        (f"{name} {re.split(r'[^0-9A-Z]', match[1])[0].lower()}" for name, match in matches if match), None
    )


def item_of(heading: str) -> str | None:
    """The same for a line that begins with "B." or "II.", as a company's name can too."""
    match = re.match(r"([A-H]|[IVX]{1,4})\.(?: |$)", heading)
    return f"item {match[1].lower()}" if match else None


def _sections(words: str) -> tuple[str, set[str]]:
    sections: set[str] = set()
    for letters in _ANNEXES.findall(words):
        sections |= {f"Annex {letter}" for letter in _letters(letters)}
    # In "Annex A in relation to Subsection 1.6" the number is part of the annex's name.
    words = re.sub(rf"{_KNOWN} (?:in relation to|zu|to) \w+ {_NUMBER}", _KNOWN, _ANNEXES.sub(_KNOWN, words))
    for numbers in _SECTIONS.findall(words):
        sections |= set(_numbers(numbers))
    words = _SECTIONS.sub(_KNOWN, words)
    for name, pattern in _PARTS.items():
        for numbers in pattern.findall(words):
            sections |= {f"{name} {number.lower()}" for number in re.findall(_PART_NUMBER, numbers)}
        words = pattern.sub(_KNOWN, words)
    return words, sections


def _letters(text: str) -> list[str]:
    ranges = re.findall(r"([A-H]) ?(?:to|bis|[–-]) ?([A-H])", text)
    between = [chr(code) for first, last in ranges for code in range(ord(first), ord(last))]
    return [*re.findall(r"\b[A-H]\b", text), *between]


def _numbers(text: str) -> list[str]:
    ranges = re.findall(r"([\d.]+\.)(\d+) ?(?:to|bis|[–-]) ?\1(\d+)", text)
    between = [f"{stem}{n}" for stem, first, last in ranges for n in range(int(first), int(last))]
    return [*re.findall(_NUMBER, text), *between]


def _phrases(words: str, entries: vocabulary.Phrases) -> tuple[str, set[str]]:
    meanings: set[str] = set()
    for pattern, meant in entries:
        words, count = re.subn(pattern, _KNOWN, words)
        if count:
            meanings.update(meant)
    return words, meanings


def _is_vague(rest: str) -> bool:
    """Whether a word like "to" or "for" leads to one that is not understood."""
    is_open = False
    for word in re.findall(rf"[^\W\d]{{2,}}|[{_KNOWN}?,;:.]", rest.lower()):
        if word in vocabulary.QUALIFIERS:
            is_open = True
        elif word in f"{_KNOWN},;:.":
            is_open = False
        elif word == "?" or (is_open and word not in vocabulary.FILLERS):
            return True
        elif word in ("shall", "will", "take", "takes", "tritt", "treten", "kraft", "effect", "is", "are"):
            is_open = False
    return False


def _is_within(inner: str | None, section: str) -> bool:
    return inner is not None and f"{inner}.".startswith(f"{section.removeprefix('part ')}.")


def _ids_of(item: Row | Clause) -> set[str]:
    if isinstance(item, Clause):
        return likely_codes_in(f"{item.before} {item.after}") if item.kind != "footnote" else set()
    printed = filter(None, (item.product_id, item.before.get("product_id")))
    return {product_id for family in printed for product_id in (family, *family_members(family))}


def _subjects_of(change: DatableChange) -> set[str | None]:
    item = change.item
    if isinstance(item, Clause):
        return {"added" if not item.before else "removed" if not item.after else None}
    return {
        change.column,
        item.mark,
        *re.findall(r"\*+|†", item.text),
        *(() if change.column else item.before),
    }
