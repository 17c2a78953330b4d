"""What a figure is about: the words that say so, in English and German, and the field that follows."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto

from notifier.specs.figures.mentions import Mention, Unit
from notifier.specs.figures.segments import NAME
from notifier.specs.tables import SUMMER


class Topic(Enum):
    TICK_VALUE = auto()
    TICK = auto()
    SIZE = auto()
    BLOCK = auto()
    LEAST = auto()
    """A minimum quantity, which may be of something other than a block trade."""
    TERM = auto()
    THRESHOLD = auto()
    PRE_TRADING = auto()
    POST_TRADING = auto()
    TRADING = auto()
    LAST_DAY = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Cue:
    """The words that give a figure its subject, such as "minimum price change"."""

    topic: Topic
    label: str
    end: int = 0


_TICK = (
    r"(?:minimum|smallest|minimal|min\.) price (?:change|increment|movement|fluctuation|step|gradation)s?"
    r"|price (?:gradation|increment)s?|(?:minimum )?tick[ -]?(?:sizes?|größen?)|(?:minimum )?ticks?\b"
    r"|(?:kleinste|minimale)n? preis-? ?(?:ver)?änderung(?:en)?|mindestpreis\w+|preisabstufung(?:en)?"
)
_CUES = {
    Topic.TICK_VALUE: rf"tick[ -]?(?:values?|werte?)"
    rf"|(?:value|wert) (?:(?:of|per|an?|one|the|je|pro|eine[rs]|de[rs]) )+(?:{NAME}+[ -])?"
    rf"(?:{_TICK})|(?:{_TICK})\W+(?:values?|wert)\b",
    Topic.TICK: _TICK,
    Topic.SIZE: r"contract (?:value|size|multiplier)s?|(?:par|nominal|notional|face) (?:value|amount)s?"
    r"|value (?:of (?:an?|one|the|each)|per) (?:\S+ ){0,5}?contracts?\b"
    rf"|(?:value(?= of (?:an?|one|each) )|wert(?= eine[rs] ))"
    rf"(?= (?:of )?\w+ {NAME}+(?: \([^()]*\))? (?:is|shall|amounts|beträgt)\b)"
    r"|(?:value|wert) (?:per|pro|je) \w* ?p(?:oin|unk)t"
    r"|nominal(?=\W*$)|point value"
    r"|(?:index )?multiplier|trading unit|contract (?:refers to|relates to|covers|comprises)"
    r"|kontrakt-? ?(?:wert|größe|grösse)\w?|(?:nominal|nenn|punkt)(?:wert|betrag)|\w*multiplikator"
    r"|wert (?:eines|des|je|pro) \S*kontrakt\w*",
    Topic.BLOCK: r"(?:minimum )?block[ -]?(?:trades?|geschäfte?n?)?(?: (?:sizes?|minimum|threshold))?\b"
    r"|mindestblock\w+|(?:mindest)?-?blockgröße",
    Topic.LEAST: r"(?:minimum|min\.) (?:number|quantity|size|volume|(?:trade|lot|order) size)"
    r"(?: of (?:traded )?contracts(?: to be)?(?: traded)?)?"
    r"|mindest-? ?\w*(?:anzahl|größe|menge|zahl)(?: (?:der )?zu handelnde[nr] kontrakte)?",
    Topic.TERM: r"max(?:imum|\.) (?:term|maturity)s?|(?<!remaining )terms? of up to|maximale laufzeit"
    r"|(?<!\w)laufzeit(?:en)? (?:von )?bis zu",
    Topic.THRESHOLD: r"premium threshold|prämienschwelle",
    Topic.PRE_TRADING: r"pre-? ?trading(?:[ -]periode?)?",
    Topic.POST_TRADING: r"post-? ?trading(?:[ -]periode?)?",
    Topic.TRADING: r"continuous trading|fortlaufende[nr]? handel|trading (?:hours|period)|handelszeit(?:en)?"
    r"|off-? ?book[ -]trading(?=[ -]period|\W*$)",
    Topic.LAST_DAY: r"close of trading|trading (?:\S+ ){0,4}?(?:ends?|ceases?|closes?|until)|end of trading"
    r"|handelsschluss|handel (?:endet|bis)|last trading day(?=\W*$)|letzter handelstag(?=\W*$)",
    Topic.OTHER: r"position limits?|positionslimit\w*|fees?\b|\w*entgelte?|(?:exercise|strike) (?:price )?\w*"
    r"|ausübungs\w+|coupon|kupon|mistrade \w+|non-? ?disclosure(?: limits?)?|nichtveröffentlichung\w*"
    r"|(?:final |daily )?settlement price|\w*abrechnungspreis\w*|(?:issue|issuance) (?:volume|size|amount)"
    r"|\w*emissionsvolumen|remaining terms?|restlaufzeit"
    r"|max(?:imum|\.) (?:number|quantity|size|block|spread|order)\w*",
}
_CUE = re.compile("|".join(rf"(?<!\w)(?P<{topic.name}>{words})" for topic, words in _CUES.items()), re.I)
_SHARE_OF = re.compile(r"(?:per ?cent(?:age)?|prozent|%) (?:of (?:the |its )?|des |vom )$", re.IGNORECASE)

OFF_BOOK = r"off-? ?book|außerbörslich\w*|\bTES\b|T7 entry|block\w*|enlight"
_NOT_BLOCKS = r"\bEF[PS]|exchange for|vola\b|flexibl\w+|trade[ -]at|\bTAM\b|basket"
SPECIAL = (
    rf"{OFF_BOOK}|{_NOT_BLOCKS}|\w*spreads?|strateg\w+|[ck]ombination\w*|calendar|kalender\w*|\bpacks?\b"
    r"|bundles?|\bstrips?\b|butterfl\w+|condors?|\brolls?\b|au[ck]tion\w*"
)
ORDINARY = r"outrights?|order ?book|orderbuch\w*|on-?book|simple instruments?|standard\b|otherwise|ansonsten"
_BOTH = r"(?: [\w-]+){0,2} ?(?:/|&|and|und|sowie|as well as) (?:[\w-]+ ){0,2}"
_ORDINARY_TOO = re.compile(rf"(?:{ORDINARY}){_BOTH}(?:{SPECIAL})|(?:{SPECIAL}){_BOTH}(?:{ORDINARY})", re.I)
_BELOW, _ABOVE = (
    r"below|less than|under|up to|unter\w*|bis\b|[<≤]",
    r"above|more than|over|ober\w*|über|\bab\b|[>≥]",
)
_PREMIUM = r"premium|prämie|threshold|schwelle|option prices?|optionspreis"
_BY_TERM = (
    r"expir|maturit|(?<!-)\bmonths?\b|\bterms? (?:of|up|over)|laufzeit|verfall|fälligkeit|monat(?!s)|flex"
)
_UNITS = {
    Topic.TICK: (Unit.POINTS, Unit.PERCENT, Unit.MONEY, None),
    Topic.SIZE: (Unit.MONEY, Unit.SHARES, None),
    Topic.BLOCK: (Unit.CONTRACTS, None),
    Topic.LEAST: (Unit.CONTRACTS, None),
    Topic.THRESHOLD: (Unit.POINTS, Unit.MONEY, None),
    Topic.TERM: (Unit.MONTHS, Unit.YEARS),
}
HOURS = (Topic.PRE_TRADING, Topic.POST_TRADING, Topic.TRADING, Topic.LAST_DAY)


def last_cue(text: str) -> Cue | None:
    """The subject nearest to a figure that follows the text. "For block trades" only qualifies another."""
    cues = [Cue(Topic[found.lastgroup or ""], found[0].strip(), found.end()) for found in _CUE.finditer(text)]
    cues = [cue for cue in cues if not _SHARE_OF.search(text[: cue.end - len(cue.label)])]
    topics = {cue.topic for cue in cues}
    qualifying: set[Topic] = set()
    if len(topics) > 1:
        qualifying.add(Topic.BLOCK)
    if topics & {Topic.POST_TRADING, Topic.PRE_TRADING}:
        qualifying |= {Topic.TRADING, Topic.LAST_DAY}
    if Topic.TICK in topics:
        qualifying.add(Topic.THRESHOLD)
    last = next((cue for cue in reversed(cues) if cue.topic not in qualifying), None)
    if not last:
        return None
    label = next(cue.label for cue in cues if cue.topic is last.topic)
    return replace(last, label=re.sub(f" {NAME}+", "", label))


def without_subjects(text: str) -> str:
    """The text without the words that say which field a figure is about."""
    return _CUE.sub(lambda found: found[0] if found.lastgroup == Topic.OTHER.name else " ", text)


def field_of(topic: Topic, mention: Mention, words: str, title: str) -> str | None:
    """The field of a figure on that topic, or None if no field holds it.

    `words` are those that qualify the figure, and `title` is the section's number and heading.
    """
    if topic in HOURS:
        return _hours_field(topic, mention, words, title)
    if mention.kind != "number" or mention.unit not in _UNITS.get(topic, ()):
        return None
    if topic is Topic.TICK:
        return _tick_field(words, title)
    if topic in (Topic.BLOCK, Topic.LEAST):
        return _block_field(topic, words, title)
    if topic is Topic.TERM:
        return "max_term_months" if mention.unit is Unit.MONTHS else "max_term_years"
    if topic is Topic.SIZE:
        is_of_the_bonds = says(r"deliverable|outstanding|\bissue|lieferbar|ausstehend", words)
        return None if is_of_the_bonds else "contract_size"
    return "premium_threshold"


def says(pattern: str, text: str) -> bool:
    return re.search(pattern, text, re.IGNORECASE) is not None


def _tick_field(words: str, title: str) -> str | None:
    """`tick_size` is the tick of outright trades in the order book. Part 3 is about the others."""
    if says(SPECIAL, words) and not _ORDINARY_TOO.search(words):
        return None
    if (says(SPECIAL, title) or title.startswith("3.")) and not says(ORDINARY, words):
        return None
    below, above = (says(rf"(?<!\w)(?:{side})", words) for side in (_BELOW, _ABOVE))
    names_a_range = below or above or says("between|zwischen", words)
    if names_a_range and says(_PREMIUM, words):
        if below == above:
            return "tick_between"
        return "tick_below" if below else "tick_above"
    return None if says(rf"{_BY_TERM}|(?:{_BELOW}|{_ABOVE}) (?:\w+ )?[0-9]", words) else "tick_size"


def _block_field(topic: Topic, words: str, title: str) -> str | None:
    # Eurex gives EnLight and QTPIP one column.
    is_of_qtpip_alone = says(r"\bQTPIP", f"{words} {title}") and not says("enlight", words)
    if is_of_qtpip_alone or says(rf"{_NOT_BLOCKS}|spread|strateg|\bquot|\bleg\b", f"{words} {title}"):
        return None
    is_block = says(rf"{OFF_BOOK}|contracts (?:to be )?traded|zu handelnde", f"{words} {title}")
    if topic is Topic.LEAST and not is_block and not title.startswith("3.2.1"):
        return None
    services = words if says(r"enlight|\bTES\b", words) else title
    is_of_enlight_alone = says("enlight", services) and not says(r"\bTES\b", services)
    field = "min_block_enlight" if is_of_enlight_alone else "min_block_tes"
    if says(rf"(?:{_ABOVE}|exceeding|mehr als) 24 mon", words):
        return f"{field}_long"
    return None if says(_BY_TERM, words) and not says(r"(?:up to|bis zu) 24 mon", words) else field


def _hours_field(topic: Topic, mention: Mention, words: str, title: str) -> str | None:
    off_book = says(OFF_BOOK, words)
    is_last_day = says(r"last trading day|letzte[nr] handelstag", f"{words} {title}")
    fields = {
        (Topic.PRE_TRADING, "period"): None if off_book else "pre_trading",
        (Topic.TRADING, "period"): "off_book_trading" if off_book else "continuous_trading",
        (Topic.POST_TRADING, "time"): "off_book_post_trading_until" if off_book else "post_trading_until",
        (Topic.LAST_DAY, "time"): "last_trading_day_until" if is_last_day and not off_book else None,
    }
    field = fields.get((topic, mention.kind))
    if not field or says(r"exercise|ausübung|begin|start|\bfrom\b|decemb|dezemb|holiday|feiertag", words):
        return None
    if topic is not Topic.LAST_DAY and says(r"last trading day|letzte[nr] handelstag", words):
        return None
    return field + SUMMER if mention.summer else field
