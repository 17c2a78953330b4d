"""The time zones that tell winter hours from summer hours in a cell of Annex C."""

import re

WINTER, SUMMER = r"(?:CET|MEZ)", r"(?:CEST|MESZ)"
ZONE = re.compile(rf"{WINTER}|{SUMMER}")
_LABEL = re.compile(rf"[(/]*(?:(?P<winter>{WINTER})[/()]*)+:?|[(/]*(?:{SUMMER}[/()]*)+:?")


def split_seasons(cell: str) -> tuple[list[str], list[str], list[str]]:
    """What a cell without spaces prints for winter, for summer, and with no label."""
    cell = cell.replace("Uhr", "")
    texts = [text.strip("/;,") for text in _LABEL.split(cell)[::2]]
    seasons = [bool(label["winter"]) for label in _LABEL.finditer(cell)]
    # The labels stand before their hours, or behind them.
    *labelled, rest = texts if texts[0] else [*texts[1:], ""]
    if not all(labelled):
        return [], [], []
    pairs = list(zip(labelled, seasons, strict=True))
    winter, summer = ([text for text, is_winter in pairs if is_winter is wanted] for wanted in (True, False))
    return winter, summer, [rest] if rest else []


def is_hour_later(winter: str, summer: str) -> bool:
    """Whether the summer's hours begin one hour after the winter's, as trading that opens with Asia does."""
    winter_hour, summer_hour = (re.match(r"\d+", text) for text in (winter, summer))
    return (
        winter_hour is not None and summer_hour is not None and int(summer_hour[0]) - int(winter_hour[0]) == 1
    )


def could_be_seasons(first: str, second: str) -> bool:
    """Whether two periods of the night with no labels may be winter and summer, and not old and new."""
    return first < "03:00" and is_hour_later(first, second)
