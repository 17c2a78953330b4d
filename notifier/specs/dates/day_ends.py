"""What begins when one day's trading is over holds from the next trading day."""

import re
from datetime import date

from notifier.specs.dates.spelling import find_dates
from notifier.specs.trading_days import trading_days_on

_CLOSE = (
    r"(?:after|following|at|upon|with|from|as of|as at) (?:the )?(?:(?:market |trading )?close(?! of)"
    r"|(?:close|end) of (?:the )?(?:trading|business|day)(?: day)?)"
    r"|(?:nach|mit|zum) (?:dem )?(?:Handels(?:schluss|ende)|B\w{1,2}rsenschluss)"
)
_NEXT_DAY = (
    r"(?:on|from|as of) the (?:first |next )?(?:trading|exchange|business) day (?:following|after)"
    r"|am (?:ersten )?(?:Handels|B\w{1,2}rsen)tag nach|mit Ablauf"
)
_LEADS = re.compile(
    rf"(?i)\b(?:(?:{_CLOSE})(?: on| of| am)?|{_NEXT_DAY})(?: the| de[ms])?"
    r"(?: [a-z]{3,7}(?:day|tag),?)?(?: de[mn])? $"
)
_TRAILS = re.compile(rf"(?i),? \(?(?:{_CLOSE})\b\)?")
_ON = re.compile(r"(?i)\b(?:on|am|zum|as of|from)(?: [a-z]{3,7}(?:day|tag),?)?(?: the| de[mn])? $")
_BEGINS = re.compile(r"(?i)\b(?:effect|effective|force|in kraft|wirkung|wirksam|appl(?:y|ies)|gilt|gelten)\b")
_HINT = re.compile(r"(?i)close|end of|schluss|handelsende|ablauf|day (?:following|after)|tag nach")


def with_next_days(sentence: str, near: date | None) -> str:
    """The sentence with each end of a day replaced by the next trading day.

    "After the close of trading on 15 January 2027", a Friday, becomes "on 2027-01-18".
    """
    if not (_HINT.search(sentence) and _BEGINS.search(sentence)):
        return sentence
    for printed in reversed(find_dates(sentence, near)):
        before, after = sentence[: printed.start], sentence[printed.end :]
        trail = _TRAILS.match(after)
        lead = _LEADS.search(before) or (_ON.search(before) if trail else None)
        if lead and printed.day:
            rest = after[trail.end() :] if trail else after
            sentence = f"{before[: lead.start()]}on {trading_days_on(printed.day, 1)}{rest}"
    return sentence
