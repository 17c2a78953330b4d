"""Company names: where one ends, and so where two are glued together."""

import re

from notifier.specs.values import text_key

_LONGEST = 300
_CAPITAL_FORMS = r"AG|SE|SA|NV|PLC|AB|ASA|SAS|SCA|OAO|PJSC|OYJ|SPA|KGaA|SpA|A/S"
_WORD_FORMS = r"Ltd|Inc|Corp|GmbH|Oyj|Oy|Abp|[Pp]lc|Limited|Corporation"
_DOTTED_FORMS = r"S\.A\.|S\.E\.|N\.V\.|S\.p\.A\.|S\.C\.A\.|Ltd\.|Inc\.|Corp\.|Co\."
_FORM = rf"(?:{_DOTTED_FORMS}|{_CAPITAL_FORMS}|{_WORD_FORMS}|S\.A|S\.p\.A|N\.V|Co)"
_LEGAL_FORM = re.compile(rf"{_FORM}\.?", re.IGNORECASE)
# Each form with what cannot continue the same word: "SA|NTANDER" and "Inc|yte" are no seams.
_SEAM = re.compile(
    rf" (?:(?:{_DOTTED_FORMS})(?=\w\w|\w\.\w\w)|(?:{_CAPITAL_FORMS})(?=[A-Z][a-z]|[a-z]\S\S)"
    rf"|(?:{_WORD_FORMS})(?=[A-Z0-9]))"
)
_TWO_FORMS = re.compile(rf" {_FORM}{_FORM}$")
_CONNECTIVE = re.compile(r"(?:and|und|et|[&+/(\[-])")


def is_legal_form(word: str) -> bool:
    return _LEGAL_FORM.fullmatch(word) is not None


def ends_with_legal_form(name: str) -> bool:
    _, space, last = name.rpartition(" ")
    return bool(space) and is_legal_form(last)


def glued_names(name: str) -> list[tuple[str, str]]:
    """The places where a legal form runs into another name: "QSC AGq.beyond AG"."""
    if len(name) > _LONGEST:
        return []
    halves = ((name[: seam.end()], name[seam.end() :]) for seam in _SEAM.finditer(name))
    return [(first, second) for first, second in halves if _is_name(second)]


def has_two_legal_forms(name: str) -> bool:
    """Only the legal form was replaced: "Evotec AGSE"."""
    last = name[-30:]
    return _TWO_FORMS.search(last) is not None and not ends_with_legal_form(last)


def other_names(printed: str, stored: str) -> list[str]:
    """What is left of `printed` without `stored`, where that is a name and not the same name grown."""
    key = text_key(stored)
    if len(printed) > _LONGEST or not key or text_key(printed) == key:
        return []
    found = _with_other_form(printed, stored)
    for cut in range(1, len(printed)):
        first, second = printed[:cut], printed[cut:]
        if not first[-1].isspace() and _is_seam(first, second):
            found += [second.strip()] if text_key(first) == key and _is_name(second) else []
            found += [first] if text_key(second) == key and _is_name(first) else []
    return list(dict.fromkeys(found))


def _with_other_form(printed: str, stored: str) -> list[str]:
    stem, _, form = stored.rpartition(" ")
    if not ends_with_legal_form(stored) or not printed.startswith(f"{stem} "):
        return []
    forms = printed.removeprefix(f"{stem} ")
    rests = (forms.removeprefix(form), forms.removesuffix(form))
    return [f"{stem} {rest}" for rest in rests if rest != forms and is_legal_form(rest)]


def _is_seam(first: str, second: str) -> bool:
    if _CONNECTIVE.match(second.lstrip()) or first.endswith(("-", "/", "&", "+")):
        return False
    if second[0].isspace():
        # A line break at the seam reads as a space, so only two whole names count.
        return ends_with_legal_form(first) and ends_with_legal_form(second.strip())
    if ends_with_legal_form(first):
        return second[0].isalnum()
    return (second[0].isupper() or second[0].isdigit()) and (" " in second or not first[-1].isupper())


def _is_name(text: str) -> bool:
    return sum(map(str.isalnum, text)) > 2 and not is_legal_form(text.strip())
