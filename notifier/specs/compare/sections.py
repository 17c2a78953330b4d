"""The stored wording of the rules, section by section, and how a text is held against it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import SequenceMatcher
from functools import cached_property

from notifier.specs.values import text_key
from notifier.specs.vocabulary.numbers import MINUS, with_plain_signs

_ALIKE = 0.6
_ELLIPSIS = re.compile(r"\[\s*(?:…|\.+)\s*\]")


@dataclass(frozen=True)
class Wording:
    section: str
    text: str
    reliable: bool = True
    """False where the marks were lost: the text may hold deleted words."""
    outdated: bool = False
    from_edition: bool = False
    day: date | None = None
    """Where it holds from another day than its document's."""


class Section:
    """The wordings in force under one section number."""

    def __init__(self, wordings: Sequence[Wording]) -> None:
        latest: dict[str, Wording] = {}
        for wording in wordings:
            key = wording_key(wording.text)
            if wording.reliable or key not in latest:
                latest[key] = wording
        self.current = {key: wording for key, wording in latest.items() if not wording.outdated}
        self.outdated = latest.keys() - self.current.keys()
        self.amended = {key for key in self.outdated if not latest[key].from_edition}
        """Replaced by an amendment."""
        self.printed = [wording.text for wording in wordings if wording.from_edition]
        """What editions have given, amended since or not."""
        self.reliable = [wording.text for wording in self.current.values() if wording.reliable]

    @cached_property
    def _joined(self) -> str:
        return "".join(self.current)

    def has(self, text: str) -> bool:
        """Whether the section has this text.

        Also if the text is broken into paragraphs elsewhere, or shortened by `[…]`.
        """
        parts = [wording_key(part) for part in _ELLIPSIS.split(text)]
        return all(part in self.current or _stands_in(part, self._joined, len(parts) > 1) for part in parts)

    def has_with_other_signs(self, text: str) -> bool:
        """Whether the text differs from a wording in force only by the signs of its numbers."""
        unsigned = text_key(text)
        return not self.has(text) and any(
            text_key(wording.text) == unsigned for wording in self.current.values()
        )

    def rewritten(self, before: str, after: str) -> tuple[str, str] | None:
        """The one stored wording of which an amendment prints only parts, and what its edit makes of it."""
        olds, news = ([part.strip() for part in _ELLIPSIS.split(text)] for text in (before, after))
        wholes = [text for text in self.reliable if all(not old or text.count(old) == 1 for old in olds)]
        is_in_parts = len(olds) >= 2 and len(olds) == len(news) and any(olds)
        if not is_in_parts or len(wholes) != 1:
            return None
        text = wholes[0]
        for old, new in zip(olds, news, strict=True):
            text = text.replace(old, new) if old else text
        return wholes[0], text


def by_section(wordings: Iterable[Wording]) -> dict[str, Section]:
    """The sections that these wordings belong to, by their numbers."""
    grouped: dict[str, list[Wording]] = {}
    for wording in wordings:
        grouped.setdefault(wording.section, []).append(wording)
    return {number: Section(of_section) for number, of_section in grouped.items()}


def wording_key(text: str) -> str:
    """A key that is equal for one wording however it is set, and differs where a number's sign does.

    It is not stored. A bilingual edition prints some notes twice, alike in both languages.
    """
    key = text_key(with_plain_signs(text))
    half = key[: len(key) // 2]
    return half if len(half) > 10 and half * 2 == key else key


def _stands_in(part: str, whole: str, shortened: bool = False) -> bool:
    """A short text, or one that ends in a figure, could match by chance: "size 10" stands in "size 100"."""
    bare = part.lstrip(MINUS)
    is_distinctive = len(bare) > 40 and not bare[0].isdigit() and not bare[-1].isdigit()
    return (shortened or is_distinctive) and part in whole


def figures(text: str) -> list[str]:
    """The numbers and codes of a text, which a translation keeps."""
    printed = re.findall(r"\d+(?:[.,:]\d+)*|\b[A-Z]{4}\b", text)
    return sorted(re.sub(r"[.,:]", "", figure) for figure in printed)


def most_alike(text: str, others: Iterable[str]) -> str | None:
    """The other text that this one could be an edit of."""
    matcher = SequenceMatcher(None, b=text.split(), autojunk=False)
    best, best_ratio = None, _ALIKE
    for other in others:
        matcher.set_seq1(other.split())
        if matcher.quick_ratio() > best_ratio and (ratio := matcher.ratio()) > best_ratio:
            best, best_ratio = other, ratio
    return best


def has_glued_number(stored: str, printed: str) -> bool:
    """Whether a number of the stored text has grown in place, as an old one beside a new one would."""
    old, new = (set(re.findall(r"\d+(?:[.,:]\d+)*", text)) for text in (stored, printed))
    return any(grown.startswith(number) or grown.endswith(number) for grown in new - old for number in old)
