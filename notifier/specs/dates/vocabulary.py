"""The words by which English and German sentences name some of an amendment's changes."""

import re

from notifier.specs.tables import ALLOCATION, HOURS, TABLES

Phrases = tuple[tuple[str, tuple[str, ...]], ...]
"""Patterns, each with what it means. Few documents need them, so they are not compiled here."""

_OPTIONS = ("stock_options", "option_threshold", "option_two_thresholds")
_FUTURES = tuple(table for table in TABLES if table.endswith("_futures"))
_BLOCKS = ("min_block", "min_block_tes", "min_block_enlight")
_CONTRACTS = r"(?:[ -]?(?:contracts?|kontrakte?n?))?"


CHANGES = re.compile(
    r"(?i)\b(?:amendments?|changes?|adjustments?|(?:ä|a|ae)nderung(?:en)?|anpassung(?:en)?)\b"
)
TAKES_EFFECT = re.compile(
    r"(?i)\b(?:effect|effective|in(?:to)? force|in kraft|inkrafttreten\w*|wirkung|wirksam\w*"
    r"|go-live|production start|produktionsstart)\b"
)
APPLIES = re.compile(
    r"(?i)\b(?:appl(?:y|ies|icable)|valid|gilt|gelten|g\w{1,2}ltig\w*|anwend\w+|anzuwenden|erfolg(?:t|en)"
    r"|introduc\w+|delist\w+|implement\w+|removed|deleted|follows?|eingef\w+hrt|gestrichen|umgesetzt"
    r"|amended|ge\w+ndert)\b"
)
NOT_YET_KNOWN = re.compile(
    r"(?i)\b(?:date|day|time)\b.{0,40}\b(?:announced|determined|communicated|confirmed)\b|\ba later date\b"
    r"|\bnoch (?:bekannt|festzuleg|zu bestimm)|\bsp\w{1,2}teren (?:zeitpunkt|termin)"
)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _phrases(*entries: tuple[str, tuple[str, ...]]) -> Phrases:
    return tuple((rf"(?i)\b(?:{words})\b", meant) for words, meant in entries)


# Each list is tried in order, and what one entry has matched is gone for the next.
TABLE_WORDS = _phrases(
    (
        rf"(?:(?:single )?stock |equity )?dividends? futures?{_CONTRACTS}|\w*dividenden-? ?futures",
        ("dividend_futures",),
    ),
    (r"(?:equity |aktien[ -])?total[ -]return[ -]futures?|ETRFs?", ("total_return_futures",)),
    (r"(?:stock|aktien)[ -]tracking[ -]futures?", ("stock_tracking_futures",)),
    (
        rf"(?:single stock|stock|equity|share) futures?{_CONTRACTS}|futures on shares"
        r"|aktien-? ?futures|SSFs?",
        ("stock_futures",),
    ),
    (
        rf"(?:single stock|stock|equity|share) options?{_CONTRACTS}|options on shares|aktien-?optionen",
        _OPTIONS,
    ),
    (r"trading hours|handelszeiten", (HOURS.key,)),
    (r"allocation schemes?|allokationsverfahren", (ALLOCATION.key,)),
)
FAMILY_WORDS = _phrases((rf"futures?{_CONTRACTS}", _FUTURES), (rf"options?{_CONTRACTS}|optionen", _OPTIONS))
"""Alone they mean all tables of a family; in "index futures" they mean none."""

SUBJECT_WORDS = _phrases(
    (r"contract sizes?|kontraktgr\w+en?", ("contract_size",)),
    (r"(?:minimum )?block(?: trade)? sizes?|mindest\w*(?:anzahl|gr\w+en?)|block-?\w*gr\w+en?", _BLOCKS),
    (r"tick sizes?|minimum price changes?|(?:minimalen? )?preisver\w+nderung(?:en)?", ("tick_size",)),
    (r"(?:maximum|contract) terms?|(?:maximalen? )?laufzeit(?:en)?", ("max_term_months", "max_term_years")),
    (
        r"renam\w+|(?:new|changes? of) names?|name changes?|umbenennung(?:en)?|namens\w+nderung(?:en)?",
        ("name",),
    ),
    (
        r"delist\w*|deletions?|deleted|removals?|removed|(?:cancell?ation|withdrawal|revocation|termination)s?"
        r"(?: of (?:the )?admissions?(?: to trading)?)?|cancell?ed|streichung(?:en)?|gestrichen\w*"
        r"|l\w{1,2}schung(?:en)?|widerruf(?: der zulassung)?|einstellung",
        ("removed",),
    ),
    (
        r"introduc(?:tions?|ed|e)|additions?|launch\w*|listings?|admissions?"
        r"|(?<=the )new(?= (?:products?|\0))"
        r"|einf\w{1,2}hrung(?:en)?|eingef\w{1,2}hrt\w*|aufnahme|neuen?(?= (?:produkte|\0))",
        ("added",),
    ),
)

QUALIFIERS = _words(
    "to of in for under concerning regarding relating affecting marked highlighted shown printed listed "
    "on für zu zur der des unter betreffend bezüglich hinsichtlich bei"
)
FILLERS = _words(
    "an the this these those that its their all other remaining further above below following "
    "aforementioned and or only as at by from with be is are shall will which respectively each both "
    "amendment amendments change changes adjustment adjustments provisions version contract contracts "
    "product products id ids specifications annex annexes table section document attachment rows row "
    "entry effect effective force date day take takes enter enters come comes become becomes apply "
    "applies accordance line relation respect case regard addition decision decisions resolution "
    "management executive board boards eurex deutschland frankfurt zürich ag exchange trading start "
    "beginning business publication increase reduction extension new monday tuesday wednesday thursday "
    "friday die das dem den ein eine einer diese dieser dieses diesem alle übrigen und oder sowie am ab "
    "zum vom mit änderung änderungen anpassung vorstehende vorstehenden folgenden kraft tritt treten gilt "
    "gelten wirkung beschluss beschlusses geschäftsführung entsprechend börse produkt produkte produkts "
    "tabelle erhöhung valid applicable already later until value values instead rather than amended "
    "updated size sizes term terms reduced increased changed adjusted ex step steps phase stage first "
    "second third one two however notwithstanding deviating deviation derogation contrast exception "
    "except whereas while but it they there entry into starting hereinafter otherwise foregoing preceding "
    "implemented follow follows not before gültig wirksam inkrafttreten bereits wert schritt stufe "
    "schritten geändert statt erster zweiter abweichend hiervon davon jedoch im ausnahme ausgenommen sie "
    "wird werden ist sind erfolgt nachfolgenden nachstehenden neue neuen per bzw senkung erst montag "
    "dienstag mittwoch donnerstag freitag go live production produktionsstart"
)
"""Words that narrow nothing down."""
