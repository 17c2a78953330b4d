"""A text that has lost its line breaks gets them back, at the landmarks of Eurex's layout."""

import re
from collections.abc import Iterator
from itertools import pairwise

from notifier.specs.vocabulary.books import OWN_CODE, OWN_NAME
from notifier.specs.vocabulary.currencies import CURRENCY_CODE

_LEGEND = (
    r"AMENDMENTS ARE MARKED AS FOLLOWS:?|INSERTIONS ARE UNDERLINED|DELETIONS ARE CROSSED OUT"
    r"|ÄNDERUNGEN SIND WIE FOLGT KENNTLICH GEMACHT:?|ERGÄNZUNGEN SIND UNTERSTRICHEN"
    r"|LÖSCHUNGEN SIND DURCHGESTRICHEN"
)
_ANNEX = (
    r"(?:Annex [A-H] )?(?:zu|to|in relation to) "
    rf"(?:(?:Ziffer|Subsection) [\d.]+ (?:der|of the) |den |the )?{OWN_NAME}"
)
_HEADER = (
    rf"{OWN_NAME} (?:for|f\w\w?r) Futures.{{10,50}}?Eurex Deutschland(?: (?:and|und der) Eurex Z\w\w?rich)?"
    rf"|{OWN_CODE}(?:\.\d\d)?e?(?:,? Annexes?(?: ?/ ?Annexes)?)?"
    r"|(?:Stand ?/ ?As of|Stand|As of) \d\d\.\d\d\.\d{4}|(?:Seite ?/ ?Page|Seite|Page) \d+(?![.,]\d)"
    r"|\d{3,5}-\d\d_\w{1,12}|(?<=\d )Public\b(?! [A-Z]\w+ (?:Inc|Corp|Co|Ltd|PLC|[A-Z\d]{3,4}\b))"
)
_SECTION = (
    r"(?:^|(?<=[.\]*:])|(?<=[.\]*:] ))(?<!\d\.)(?:(?:Subpart|Teilabschnitt) )?[1-3](?:\.\d\d?){1,3} "
    r"[A-ZÄÖÜ][^.:\[\]]{3,120}?(?= ?(?:(?:The|A|An|For|In|Der|Die|Das|Ein|Eine|Für) |\(1\)|\[|[1-3]\.\d))"
)
_OWN_LINES = re.compile(
    rf"\*{{6,}}|(?i:{_LEGEND})|\[(?:…|\.\.\.)\]|{_HEADER}|{_SECTION}"
    rf"|(?=Annex |zu Ziffer ){_ANNEX}(?: ?/ ?{_ANNEX})?:?"
    r"|(?:Stock [Oo]ptions with|Aktienoptionen mit) [\w ]{10,30}\((?:Subsection|Ziffer) [\d.]+\)"
)
_STARTS = re.compile(
    r"Die vorstehende \w\w?nderung|The (?:above-?mentioned|aforementioned) amendment|Frankfurt am Main,"
    r"|(?:(?<=[.\d)] )|(?<=\.))\*{1,4} ?(?=[A-ZÄÖÜ]\w*:? [a-zäöü])"
)
_FIRST_HEADING = re.compile(
    r"Futures (?:on [Ss]hares|auf Aktien)|Option(?:s on [Ss]hares|en auf Aktien)"
    r"|Futures[- ](?:Kontrakte auf|contracts on)"
    r"|Produ[ck]t(?= ?/? ?Produ)|(?:Aktien-|Equity )Total[- ]Return|Stock Tracking Futures"
)
_ID_HEADING = re.compile(r"Pro[ -]*du[ck][ -]*t[ -]*(?:ID|ken)")
_LAST_HEADING = re.compile(
    r"(?:Cur-? ?ren-? ?cy|W\wh-? ?rung|[Tt]hreshold|Schwelle|[Uu]ntil|\bbis|Size|Kontrakte|TES|EnLight"
    r"|Eingaben|actions|Day|Handelstag|Monate|[Mm]onths|\(I+)[*) ]*"
)
_CELL = (
    rf"(?:\(?\d[\d.,:()–-]*+\**|[–/*-]+|{CURRENCY_CODE}{{1,2}}(?![A-Z][A-Z ])"
    r"|\(?in[ck]l\. ?W\)?|CES?T|MES?Z)"
)
_ROW = re.compile(
    rf"(?:\b(?:[A-Z]{{2}}\d\d){{1,2}}\d?(?: ?X[A-Z]{{3,7}}){{0,2}}|\b[A-Z][A-Z\d]{{2,4}}(?= \d\d:\d\d ?[-–]))"
    # A name can start with a number, as 3M does, and can be glued to the cell before it.
    rf"(?: {_CELL}(?![\d.,:]|(?<=\d)(?![A-Z][A-Za-z]{{2}})[A-Za-z&]|(?<=[A-Z])[a-z])){{3,24}}"
)
_LONG = 200
_LONGEST_HEADING = 900


def restore_breaks(line: str, *, is_whole_page: bool) -> list[str]:
    """The lines that this one was. A long paragraph of an ordinary text stays as it is."""
    if len(line) < _LONG or not (is_whole_page or _is_several(line)):
        return [line]
    line = " ".join(line.split())
    cuts = {0, len(line), *(landmark.start() for landmark in _STARTS.finditer(line))}
    cuts |= {end for landmark in _OWN_LINES.finditer(line) for end in landmark.span()}
    cuts |= {row.end() for row in _ROW.finditer(line)}
    parts = (line[start:end].strip() for start, end in pairwise(sorted(cuts)))
    return [piece for part in parts for piece in _around_heading(part) if piece]


def _is_several(line: str) -> bool:
    words = " ".join(line.split())
    if len(words) < _LONG:
        return False
    has_legend = re.search(_LEGEND, words, re.IGNORECASE) is not None and len(words) > 1.5 * _LONG
    return has_legend or len(_ROW.findall(words)) + bool(_ID_HEADING.search(words)) > 1


def _around_heading(part: str) -> Iterator[str]:
    """What stands before a table's column headings, the headings, and the first row."""
    if key := _ID_HEADING.search(part):
        near = _FIRST_HEADING.search(part, max(key.start() - 120, 0), key.end())
        start = near.start() if near else key.start()
        row = _ROW.search(part, key.end())
        ends = list(_LAST_HEADING.finditer(part, key.end(), row.start() if row else start + _LONGEST_HEADING))
        if ends:
            yield from (part[:start].strip(), part[start : ends[-1].end()].strip())
            part = part[ends[-1].end() :]
    yield part
