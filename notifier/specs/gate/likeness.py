"""The shapes that misreading gives to a value: cut short, or run into another."""

from functools import lru_cache

from notifier.specs.plausible import Rarity, rarity
from notifier.specs.tables import Kind
from notifier.specs.values import read_single

_LONGEST = 32


@lru_cache(maxsize=4096)
def grade(kind: Kind, text: str) -> Rarity:
    """Text that is no canonical value of the kind is impossible."""
    # As a printed size, 102.564 would be taken for thousands.
    printed_as = Kind.TICK if kind is Kind.SIZE else kind
    return rarity(kind, text) if read_single(printed_as, text) == text else Rarity.IMPOSSIBLE


def is_fragment(part: str, whole: str) -> bool:
    """Whether dropping characters from `whole` leaves `part`."""
    rest = iter(whole)
    return 0 < len(part) < len(whole) and all(character in rest for character in part)


def halves(kind: Kind, text: str) -> list[tuple[str, str]]:
    """The pairs of usual values that print as `text` when nothing parts them."""
    pairs = ((text[:cut], text[cut:]) for cut in range(1, min(len(text), _LONGEST)))
    return [pair for pair in pairs if all(grade(kind, half) is Rarity.USUAL for half in pair)]


def beside(kind: Kind, text: str, stored: str) -> list[str]:
    """The values that, glued to the stored one, explain `text` better than it explains itself."""
    own = grade(kind, text)
    rests = (rest for rest in (text.removeprefix(stored), text.removesuffix(stored)) if rest != text)
    return [rest for rest in dict.fromkeys(rests) if _explains(grade(kind, rest), rest, own)]


def _explains(other: Rarity, rest: str, own: Rarity) -> bool:
    if own is Rarity.USUAL:
        # 150 is a fair step from 50. 1250 is none from 1.
        return other is Rarity.USUAL and len(rest) > 2 and rest.isdecimal()
    # 110 is hardly 1 and 10, but 1050 may well be 10 and 50.
    return other < min(own, Rarity.UNHEARD_OF) and (len(rest) > 1 or own > Rarity.ODD)
