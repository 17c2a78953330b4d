"""The figures that a paragraph or a cell states, each with its field and its products."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from notifier.specs.figures.mentions import Mention, Unit, find_mentions
from notifier.specs.figures.names import ContractScope, Found, products_of
from notifier.specs.figures.plain_form import brings_no_subject, is_plain
from notifier.specs.figures.products import ProductFinder
from notifier.specs.figures.references import without_references
from notifier.specs.figures.segments import NAME, Segment, sentences
from notifier.specs.figures.set_apart import meant, without_exceptions
from notifier.specs.figures.stated import Stated, without_rivals
from notifier.specs.figures.topics import HOURS, ORDINARY, SPECIAL, Cue, Topic, field_of, last_cue, says

_PER_POINT = re.compile(r" ?(?:per|pro|je|for each|/) ?(?:\w+[ -])?\w*(?:point|punkt)\b", re.IGNORECASE)
_OTHER_PRODUCTS = re.compile(
    r"(?i:\b(?:other|remaining|übrigen|anderen|sonstigen)\b)|®"
    r"|\b(?!The |Die |Der |Bei |For |In |An? )[A-Z0-9][\w/]*[ -](?:Index[ -])?(?:[Ff]utures?|[Oo]ption\w*)\b"
    r"|(?:[Ff]utures|[Oo]ption\w*|[Cc]ontracts?|Kontrakte?n?) (?:on|auf) "
    rf"|\b(?i:for|für|beim?) (?:the |de[mnr] )?(?!(?i:{SPECIAL}))"
    r"(?:[a-z]?[A-Z]{2}|[A-Z](?:[\w¤]+ ){1,6}Index)"
)
_BRACKETED_FIGURE = re.compile(r"\([^()]*[0-9][^()]*\)")
_NEW_CLAUSE = r"\b(?:if|when|unless|provided|and the|wenn|sofern|falls|und (?:der|die|das))\b[^,]*$"


@dataclass(frozen=True)
class FigureContext:
    """What holds for a figure unless its own words say otherwise: from headings, or from the text before."""

    title: str = ""
    """The section's number and heading."""
    cue: Cue | None = None
    words: str = ""
    """Those that qualify the cue, such as "for calendar spreads"."""
    product_ids: tuple[str, ...] = ()
    unit: Unit | None = None
    scope: ContractScope = field(default_factory=ContractScope)
    openings: tuple[str, ...] = ()
    """The last sentence of each text that leads up to the figure, with the products' names blanked out."""


class RunningText:
    """A paragraph or cell, read from left to right. `context` ends as what holds for a list below it."""

    def __init__(
        self, text: str, context: FigureContext, products: ProductFinder, *, is_cell: bool = False
    ) -> None:
        self.context = replace(context, scope=context.scope.under(text))
        self._printed, self._is_cell = text, is_cell
        names = products.find(text, context.scope)
        self._text = without_references(without_names(text, names), is_cell=is_cell)
        self._found = meant(names, self._text)
        is_of_hours = is_cell and context.cue is not None and context.cue.topic in HOURS
        mentions = find_mentions(self._text, is_cell=is_cell, expects_times=is_of_hours)
        self.stated: list[Stated] = []
        last_sentence = ""
        for segments in sentences(self._text, mentions):
            self.stated += self._sentence(segments)
            last_sentence = self._text[segments[0].start : segments[-1].end]
        self.context = replace(self.context, openings=(*context.openings, last_sentence))

    def _sentence(self, segments: list[Segment]) -> list[Stated]:
        stated = []
        for segment, product_ids in zip(segments, self._products(segments), strict=True):
            main = self._main(segment, product_ids)
            if main and len(segments) == 1:
                main = replace(main, is_plain=self._is_plain(segment, main))
            asides = [self._aside(mention, segment, main, product_ids) for mention in segment.asides]
            stated += [*filter(None, [main]), *asides]
            self.context = replace(self.context, product_ids=product_ids)
        return without_rivals(sorted(stated, key=lambda figure: figure.mention.start))

    def _is_plain(self, sentence: Segment, figure: Stated) -> bool:
        """Whether a sentence with one figure, and all that leads up to it, has no word left over.

        The figure's worth in money may follow it. Its products must not come from an earlier sentence.
        """
        has_other_figures = any(aside.unit is not Unit.MONEY for aside in sentence.asides)
        names_its_products = sentence.start == 0 or self._named(sentence.start, sentence.end)
        if has_other_figures or not names_its_products:
            return False
        words = self._text[: sentence.end]
        for mention in (figure.mention, *sentence.asides):
            words = words[: mention.start] + "¤" * (mention.end - mention.start) + words[mention.end :]
        texts = [words[sentence.start :]]
        if not self._is_cell:  # What leads up to a cell is for its table to judge.
            texts += [*self.context.openings, self.context.words]
        return all(is_plain(text, of_block_trades=figure.is_block_size) for text in texts)

    def _products(self, segments: list[Segment]) -> list[tuple[str, ...]]:
        """The products of each segment. One without any shares its neighbour's, unless it means others."""
        by_segment = [self._named(segment.start, segment.end) for segment in segments]
        whole = self._words(segments[0].start, segments[-1].end)
        named = [product_ids for product_ids in by_segment if product_ids]
        has_one_for_each = len(named) == 1 and len(named[0]) == len(segments) > 1
        if has_one_for_each and says(r"respectively|bzw\.", whole):
            return [(product_id,) for product_id in named[0]]
        shared = named[0] if named else self.context.product_ids
        for index, segment in enumerate(segments):
            if by_segment[index]:
                shared = by_segment[index]
            elif _OTHER_PRODUCTS.search(self._words(segment.start, segment.end)):
                shared = ()
            by_segment[index] = shared
        return by_segment

    def _main(self, segment: Segment, product_ids: tuple[str, ...]) -> Stated | None:
        """The segment's own figure. The words before it become the context for what follows."""
        mention = segment.main
        lead = self._words(segment.start, mention.start if mention else segment.end)
        its_cue = last_cue(lead)
        if its_cue:
            self.context = replace(self.context, cue=its_cue, words=lead)
        elif not brings_no_subject(lead) and not (mention and self._is_cell):
            self.context = replace(self.context, cue=None, words="")
        elif not mention and says(f"{SPECIAL}|{ORDINARY}", lead):
            self.context = replace(self.context, words=lead)
        if not mention:
            return None
        words = f"{lead} {_BRACKETED_FIGURE.sub('', self._words(mention.start, segment.end))}"
        if not its_cue and (self._is_cell or not says(f"{SPECIAL}|{ORDINARY}", words)):
            words = f"{self.context.words} | {words}"
        return self._stated(mention, self._cue(mention, its_cue, lead), words, product_ids)

    def _cue(self, mention: Mention, its_cue: Cue | None, lead: str) -> Cue | None:
        """The subject that a figure is about. `its_cue` is the last one in the words that `lead` up to it."""
        if mention.unit is Unit.MONEY and (per := _PER_POINT.match(self._text, mention.end)):
            if its_cue and its_cue.topic is not Topic.TICK:
                return its_cue
            return Cue(Topic.SIZE, f"value{per[0]}")
        between = lead[its_cue.end :] if its_cue else lead
        of_another = says(r"[^\W\d].*\b(?:of|von)\s*$", between) and mention.unit is not Unit.CONTRACTS
        return None if of_another or says(_NEW_CLAUSE, between) else self.context.cue

    def _stated(self, mention: Mention, cue: Cue | None, words: str, product_ids: tuple[str, ...]) -> Stated:
        mention = replace(mention, unit=mention.unit or self.context.unit)
        field = field_of(cue.topic, mention, words, self.context.title) if cue else None
        around = self._around(mention)
        label = _label(cue, field, words) if cue else None
        return Stated(mention, field, label or around, product_ids, around, says(ORDINARY, words))

    def _aside(
        self, mention: Mention, segment: Segment, main: Stated | None, product_ids: tuple[str, ...]
    ) -> Stated:
        """A number that restates or restricts the main figure: a tick's value, or its premium threshold."""
        around = self._around(mention)
        is_tick = main is not None and self.context.cue is not None and self.context.cue.topic is Topic.TICK
        lead = self._text[segment.start : mention.start]
        if main and main.field in ("tick_below", "tick_above") and says(r"(?:premium|prämie)[^,(]*$", lead):
            return Stated(mention, "premium_threshold", around, product_ids, around)
        label = "tick value" if is_tick and mention.unit is Unit.MONEY else around
        return Stated(mention, None, label, product_ids, around)

    def _named(self, start: int, end: int) -> tuple[str, ...]:
        return products_of(found for found in self._found if start <= found.start < end)

    def _words(self, start: int, end: int) -> str:
        return without_exceptions(self._text[start:end])

    def _around(self, mention: Mention) -> str:
        """The few words beside a figure, with "…" in its place."""
        before = re.split(
            r"[,;:.(•]\s|[(•]|[0-9)]\s", self._printed[max(mention.start - 80, 0) : mention.start]
        )
        rest = self._printed[mention.start : mention.end + 40]
        unit = re.sub(r"^.*?[0-9](?![0-9]|[.,:'’ -]{1,3}[0-9])|^[a-zöü]+", "", rest, count=1)
        after = re.match(r"(?:\s?(?:[^\W\d][\w-]*|%)){0,2}", unit)
        return " ".join([*before[-1].split()[-4:], "…", after[0].strip() if after else ""]).strip()


def _label(cue: Cue, field: str | None, words: str) -> str | None:
    """The subject's words, with those that make it another, as in "tick size, spreads". None if unknown."""
    if field or cue.topic is Topic.OTHER:
        return cue.label
    special = re.findall(SPECIAL, words.replace(cue.label, ""), re.IGNORECASE)
    return f"{cue.label}, {' '.join(dict.fromkeys(special))}" if special else None


def without_names(text: str, names: Sequence[Found]) -> str:
    for name in names:
        text = text[: name.start] + NAME * (name.end - name.start) + text[name.end :]
    return text
