"""Company names: where one ends, whether two are one company's, and where two are glued together.

How alike two names must be depends on what a mistake costs:

| Question                                        | Answer               |
|-------------------------------------------------|----------------------|
| Can a product's history go on under that name?  | `can_be_one_company` |
| Is it the stored name, misread on a scan?       | `can_be_misread`     |
| Whose products does a notice concern?           | `by_name`            |
| What does a sentence call the company?          | `short_name`         |
| Is it the stored name with another glued to it? | `other_names`        |
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from notifier.specs.values import squash, text_key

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

_GROUP_WORDS = {"holding", "holdings", "group", "groupe", "gruppe", "groep", "grp"}
_LINKING_WORDS = {"and", "und", "et", "y", "of", "the", "de", "del", "della", "des", "di", "du"}
_LEFT_OUT_IN_LISTS = _GROUP_WORDS | {"the", "and", "co", "reg", "n"}
_LIST_WORDING = (
    r"^(?:(?:opt|option|options|fut|future|futures|trf|stf|e|eu|phy|weekly|on)\s+)+?on\s+(?:phy\s+)?"
    r"|(?:-n)?[ .](?:dividend|div\.?) ?(?:futures?|fut)\b.*"
)
_SHARE_CLASS = r".{1,4}|(?:vorz|pref|stamm|namen|ord|reg|bear|inh|class|shar|sav|risp|week|euro).*"
_LIKENESS_ON_A_SCAN = 0.8


def is_legal_form(word: str) -> bool:
    return _LEGAL_FORM.fullmatch(word) is not None


def ends_with_legal_form(name: str) -> bool:
    _, space, last = name.rpartition(" ")
    return bool(space) and is_legal_form(last)


def short_name(name: str) -> str:
    """The name as printed, without the legal form, signs and share class at its end. It may be empty."""
    words = name.split()
    while words and _is_suffix(words[-1]):
        words.pop()
    return " ".join(words).rstrip(",")


def can_be_one_company(name: str, other: str) -> bool:
    """Whether two names can be one company's.

    They begin with the same word, and go on alike until one of them ends. So "Deutsche Bk" and "Deutsche Bank
    AG" are alike, and so are "Fiat SpA" and "Fiat Chrysler N.V.", but not "Banco Santander" and "Banco BPM".
    """
    if squash(name.split()[0]) != squash(other.split()[0]):
        return False
    words, other_words = _further_words(name), _further_words(other)
    # A name that was wrapped inside a word has a space there.
    shorter, longer = sorted(("".join(words), "".join(other_words)), key=len)
    return longer.startswith(shorter) or all(map(_can_be_one_word, words, other_words))


def can_be_misread(read: str, stored: str) -> bool:
    """Whether a scan may show the stored name. One that has gained or lost a word is another name."""
    letters, stored_letters = squash(read), squash(stored)
    if abs(len(letters) - len(stored_letters)) > 1:
        return False
    # Every reader imports this module, and only the gate for scans gets here.
    from difflib import SequenceMatcher

    return SequenceMatcher(None, letters, stored_letters).ratio() >= _LIKENESS_ON_A_SCAN


def by_name(company: str, names: Mapping[str, Sequence[str]]) -> tuple[list[str], list[str]]:
    """The IDs of the products that bear a company's name, and of those whose name is near it.

    `names` are by product ID, as the specs and the product list each print them.
    """
    wanted = _bare_words(company)
    printed = [(product_id, name) for product_id in names for name in names[product_id]]
    named = {product_id for product_id, name in printed if _is_same(_bare_words(name), wanted)}
    near = [(product_id, name) for product_id, name in printed if _is_near(_bare_words(name), wanted)]
    if named:
        near = [(product_id, name) for product_id, name in near if not _is_another(name, wanted)]
    return sorted(named), sorted({product_id for product_id, _ in near})


def glued_names(name: str) -> list[tuple[str, str]]:
    """The places where a legal form runs into another name: "QSC AGq.beyond AG"."""
    if len(name) > _LONGEST:
        return []
    halves = ((name[: seam.end()], name[seam.end() :]) for seam in _SEAM.finditer(name))
    return [(first, second) for first, second in halves if _is_name(second)]


def has_two_legal_forms(name: str) -> bool:
    """Whether it ends in two legal forms, as where only that was replaced: "Evotec AGSE"."""
    last = name[-30:]
    return _TWO_FORMS.search(last) is not None and not ends_with_legal_form(last)


def other_names(printed: str, stored: str) -> list[str]:
    """What is left of `printed` without `stored`, where that is a name and not the same name grown."""
    key = text_key(stored)
    if len(printed) > _LONGEST or not key or text_key(printed) == key:
        return []
    names = _with_other_form(printed, stored)
    for cut in range(1, len(printed)):
        first, second = printed[:cut], printed[cut:]
        if first[-1].isspace() or not _is_seam(first, second):
            continue
        if text_key(first) == key and _is_name(second):
            names.append(second.strip())
        if text_key(second) == key and _is_name(first):
            names.append(first)
    return list(dict.fromkeys(names))


def _split(name: str) -> list[str]:
    return name.replace("-", " ").replace(",", " ").split()


def _is_suffix(word: str) -> bool:
    return is_legal_form(word) or not word[0].isalnum() or len(word) < 3


def _further_words(name: str) -> list[str]:
    """The words that tell a company from others with its first word. They end at its legal form."""
    words = []
    for printed in _split(name.partition(" ")[2]):
        if is_legal_form(printed) or printed.startswith(("(", "[")):
            break
        words += [squash(part) for part in printed.split(".")]
    return [word for word in words if word and word not in _LINKING_WORDS and word not in _GROUP_WORDS]


def _can_be_one_word(word: str, other: str) -> bool:
    """Whether one is the other with letters left out: "bk" and "bank", "borse" and "boerse"."""
    shorter, longer = sorted((word, other), key=len)
    remaining = iter(longer)
    return shorter[0] == longer[0] and all(letter in remaining for letter in shorter)


@lru_cache(maxsize=16384)
def _bare_words(name: str) -> tuple[str, ...]:
    """Without legal form, accents and what the product list puts around a name. "oe" counts as "ö"."""
    plain = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    printed = _split(re.sub(r"[()&]", " ", re.sub(_LIST_WORDING, "", plain)))
    words = (squash(word) for word in printed if not is_legal_form(word))
    return tuple(
        re.sub(r"(?<=[aou])e", "", word) for word in words if word and word not in _LEFT_OUT_IN_LISTS
    )


def _is_same(words: Sequence[str], company: Sequence[str]) -> bool:
    return bool(company) and "".join(words) == "".join(company)


def _is_near(words: Sequence[str], company: Sequence[str]) -> bool:
    """One begins as the other does, as with a share class or a shortened name."""
    if not words or not company or words[0] != company[0]:
        return False
    if len(words) == 1 or len(company) == 1:
        return True
    return words[1].startswith(company[1]) or company[1].startswith(words[1])


def _is_another(name: str, company: Sequence[str]) -> bool:
    """Siemens AG is not short for Siemens Energy, nor is Energy a class of its shares."""
    words = _bare_words(name)
    if len(words) < len(company):
        return is_legal_form(name.split()[-1])
    return not all(re.fullmatch(_SHARE_CLASS, word) for word in words[len(company) :])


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
    begins_like_a_name = second[0].isupper() or second[0].isdigit()
    return begins_like_a_name and (" " in second or not first[-1].isupper())


def _is_name(text: str) -> bool:
    return sum(map(str.isalnum, text)) > 2 and not is_legal_form(text.strip())
