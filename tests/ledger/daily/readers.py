"""People who read the text of a chat or a digest, and note what it says of each field."""

import re
import time
from collections import defaultdict
from datetime import date
from typing import NamedTuple

from tests.ledger.daily.exchange import ID, LISTED, START

_FIELDS = {
    "contract size": "contract_size",
    "contract value": "contract_size",
    "tick size": "tick_size",
    "currency": "currency",
    "minimum block trade size": "min_block_tes",
    "product id": ID,
    "underlying isin": "underlying_isin",
    "settlement type": "settlement_type",
    "position limit": "position_limit",
}
_LABEL = "|".join(_FIELDS)
_CHANGE = re.compile(rf"(?:^|[:;] )({_LABEL}) \S+ → ([\w.]*\w)", re.IGNORECASE)
_TERM = re.compile(rf"(?:with|,) ({_LABEL}) ([\w.]*\w)", re.IGNORECASE)
_IN_A_NOTICE = re.compile(rf"({_LABEL})[^:]*: [^→]*→ ([\w.]*\w)", re.IGNORECASE)
_DAY = r"(\d{1,2} [A-Z][a-z]+)(?: \d{4})?"
_OWN_DAY = re.compile(
    rf"(?:effective|announced for|postponed to|brought forward to|now on) {_DAY}", re.IGNORECASE
)
_FORMER_DAY = re.compile(rf", (?:from|not) {_DAY}")
_DAY_OF_A_GROUP = re.compile(rf"day {_DAY} ·")
_CHANGED_SINCE = re.compile("Changed again|Since changed")
_BULLET = re.compile(r"[•-] (?:\[(.*?)\] )?(.*?): (.*)")


class Word(NamedTuple):
    """A field has this value from that day on."""

    day: date
    value: str | None


class _Line(NamedTuple):
    detail: str
    beneath: str
    heading: str

    @property
    def says(self):
        """By field, its new value."""
        gist = self.detail.partition(" (")[0]
        if gist.startswith("split"):
            return _pairs(_IN_A_NOTICE, self.beneath)
        if re.search(r"(^|: )removed", gist):
            return {LISTED: None}
        if re.search(r"(^|: )added", gist):
            return _pairs(_TERM, gist) | {LISTED: "yes"}
        return _pairs(_CHANGE, gist)

    @property
    def day(self):
        day = (
            _OWN_DAY.search(self.detail)
            or _OWN_DAY.search(self.heading)
            or _DAY_OF_A_GROUP.search(self.heading)
        )
        assert day, f"no day is given for “{self.detail}”"
        return _date(day[1])

    def replaces(self, word, value, today):
        """Whether it gives the word another day, or has an older value that passes for today's."""
        former_day = _FORMER_DAY.search(self.detail) or _FORMER_DAY.search(self.heading)
        if former_day and _date(former_day[1]) == word.day:
            return True
        is_outdated = self.day < word.day <= today and word.value != value
        return is_outdated and not _CHANGED_SINCE.search(self.beneath)


class Reader:
    def __init__(self, name, products_by_word, covers):
        """`covers(product, field)` says whether their filter lets every change of that field through."""
        self.name, self.covers = name, covers
        self.texts = []
        self._products = products_by_word
        self._words = defaultdict(list)
        """By product and field, in the order in which they were read."""

    def read(self, text, today):
        self.texts.append(text)
        heading = ""
        # A digest leads with how things stand, which is later than what led there.
        upcoming, _, news = text.replace("\r", "").partition("\nOPEN REVIEWS")[0].partition("\nNEW CHANGES")
        for passage in re.split(r"\n(?! )", f"{news}\n{upcoming}"):
            line, _, beneath = passage.partition("\n")
            if bullet := _BULLET.fullmatch(line):
                is_outdated, subject, detail = bullet.groups()
                product = self._product_in(subject)
                if product and not is_outdated and not detail.startswith("needs review"):
                    self._read_line(product, _Line(detail, beneath, heading), today)
            elif _OWN_DAY.search(line) or _DAY_OF_A_GROUP.search(line):
                heading = line

    def beliefs(self, product, field, first_value, today):
        """What they take to hold today, and what they have last been told that it will be."""
        words = sorted(self._words[product, field], key=lambda word: word.day)
        so_far = [first_value, *(word.value for word in words if word.day <= today)]
        coming = [word.value for word in words if word.day > today]
        return [so_far[-1], *coming[:1]]

    def _read_line(self, product, line, today):
        for field, value in line.says.items():
            if line.detail.startswith("retracted"):
                self._strike_last(product, field, value)
            elif "(called off)" in line.detail:
                self._strike(product, field, lambda word: word.day == line.day)
            else:
                kept = [word for word in self._words[product, field] if not line.replaces(word, value, today)]
                self._words[product, field] = [*kept, Word(line.day, value)]

    def _strike(self, product, field, is_meant):
        self._words[product, field] = [word for word in self._words[product, field] if not is_meant(word)]

    def _strike_last(self, product, field, value):
        """What is retracted goes with its repetitions, as in a reminder."""
        for meant in [word for word in self._words[product, field] if word.value == value][-1:]:
            self._strike(product, field, meant.__eq__)

    def _product_in(self, subject):
        named = (self._products.get(word) for word in reversed(subject.upper().split()))
        return next(filter(None, named), None)


def _pairs(pattern, text):
    return {_FIELDS[label.lower()]: value for label, value in pattern.findall(text)}


def _date(words):
    return date(*time.strptime(f"{words} {START.year}", "%d %B %Y")[:3])
