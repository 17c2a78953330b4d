"""Products that a text names only to leave them out, or to compare its own with them."""

import re
from collections.abc import Sequence

from notifier.specs.figures.names import Found
from notifier.specs.figures.segments import NAME

_EXCEPT = re.compile(
    r"\b(?:except|excluding|other than|with the exception|apart from|but not"
    r"|außer|mit Ausnahme|ausgenommen)\b"
    r".*?(?=[;)]|, (?!◊)| (?:is|shall|beträgt)\b|$)",
    re.IGNORECASE,
)
_AND = "(?:and|or|und|oder)"
_COMPARED = re.compile(
    r"\b(?:unlike|(?:in contrast|as opposed|contrary|compared) (?:to|with)|(?:deviat|derogat)\w+ from|than"
    r"|instead of|twice|half|not(?: appl\w+)? (?:to|for)|exercised into|delivery of"
    r"|(?:per ?cent of|times)(?= th(?:e|at) )"
    r"|abweichend (?:von|vom|zu[mr]?)|im (?:gegensatz|unterschied|vergleich) zu[mr]?|als (?:bei|für)"
    r"|(?:an)?statt|nicht (?:für|bei))"
    rf"(?: (?:for|in|the|an?|one|de[mnrs]|die|that of|those of)| the(?: [a-z]+){{1,3}} (?:of|for))* {NAME}+"
    rf"(?:®? ?\([^()]*\)| {_AND} {NAME}+|(?:, {NAME}+)+,? {_AND} {NAME}+(?= ?[,.;(]|$))*",
    re.IGNORECASE,
)


def meant(names: Sequence[Found], plain: str) -> list[Found]:
    """The names that are not set apart. In `plain`, the text has its names blanked out."""
    if not names:
        return []
    spans = [match.span() for words in (_EXCEPT, _COMPARED) for match in words.finditer(plain)]
    return [name for name in names if not any(left <= name.start < right for left, right in spans)]


def without_exceptions(plain: str) -> str:
    return _EXCEPT.sub("", plain)
