"""Whether a document amends the Contract Specifications, is an edition of them, or is something else."""

import re
from itertools import takewhile

from notifier.reading.furniture import is_ellipsis, is_legend, is_page_furniture
from notifier.reading.sections import read_section
from notifier.specs.document import DocumentKind
from notifier.specs.vocabulary.books import OWN_CLOSING, OWN_CODE, OWN_NAME, OWN_TITLE, executes_other_book

PRODUCT_ROW = re.compile(r"\b[A-Z0-9]{2,5}(?:/\d)* [A-Z]{2}\d\d\b.* \d")
"""What most rows of the known tables hold: a product ID, a group and a number."""
_OWN_NAME = re.compile(OWN_NAME, re.IGNORECASE)
_OWN_CODE = re.compile(OWN_CODE)
_OWN_SECTION = re.compile(
    r"Subject Matter of (?:the )?Contract|Obligation for Performance|Terms?\b|Last Trading Day"
    r"|Price Gradation"
    r"|Performance\b|Delivery\b|Exercise\b|Option Premium|Assignment|(?:Call|Put|Purchase|Sell) Option"
    r"|Kontraktgegenstand|Verpflichtung zur Erf|Laufzeit|Letzter Handelstag|Preisabstufung|Erf\w+llung"
    r"|Lieferung|Aus\w+bung|Optionspr|Zuteilung|Kaufoption|Verkaufsoption"
)
_PRODUCT_WORDS = re.compile(
    r"futures?[ -](?:contract|kontrakt)|options?[ -]?(?:contract|kontrakt)|stock option|aktienoption|\bLEPO"
    r"|price change|preisver\w{1,2}nderung|product[ -]ID|produkt-ID|block trade size|\bAnnex [A-H]\b",
    re.IGNORECASE,
)
_OTHER_WORDS = re.compile(
    r"\bfees?\b|entgelt|rebate|rabatt|clearing[ -](?:member|mitglied)|order ?book|auftragsbuch|\bmargin\b"
    r"|\bmessages?\b|\bprotocol|\bgateway|\binterface|\bAPI\b|\bFIX\b",
    re.IGNORECASE,
)
_OTHER_EXCHANGE = re.compile(
    r"\b(?:CME|CBOT|NYMEX|COMEX|Cboe|CBOE|ICE|LME|LSEG?|Euronext|Nasdaq|NASDAQ|NYSE|MEFF|BME|EEX|HKEX|SGX|JPX|ASX"
    r"|TMX|JSE|KRX|TAIFEX|Xetra|Borsa|Bourse|B\w\w?rse"
    r"|(?<=[a-zA-Z] )(?:Exchange|EXCHANGE)(?![ -][Tt]raded| [Rr]ate))\b"
)
_NO_TITLE = re.compile(r"Eurex|\b[A-Z]{2}\d\d\b|[.,]$|(?:\b[a-z]+ ){3}")
_GROUP_AND_MARKET = re.compile(r"\b[A-Z]{2}\d\d X[A-Z]{3}\b")
_TITLE_LINES = 3
_LONGEST_EXCERPT = 1500
"""In words. A longer part of the Contract Specifications cannot help naming Eurex."""


def classify(text: str, *, has_rows: bool, has_marks: bool) -> tuple[DocumentKind, bool]:
    """The kind of document, and whether a header or title names the Contract Specifications.

    `text` is all printed text outside the data rows of known tables, its pages joined by form feeds.
    What stands under the title of another rule book has been taken out.
    """
    pages = [
        [" ".join(line.split()) for line in page.splitlines() if line.strip()] for page in text.split("\f")
    ]
    lines = list(dict.fromkeys(line for page in pages for line in page))
    words = " ".join(text.split())
    sections = [section for line in lines if (section := read_section(line))]
    has_legend = any(map(is_legend, lines))
    has_closing = OWN_CLOSING.search(words) is not None
    speaks_of_eurex = has_legend or "eurex" in words.casefold()
    if not speaks_of_eurex and _is_stranger(pages, words, has_rows):
        return "other", False
    says_it_amends = has_legend or has_closing
    amends = has_marks or says_it_amends or any(map(is_ellipsis, lines))

    headed = any(map(_has_own_header, pages)) or any(map(_is_own_code, lines))
    names_itself = headed or has_closing
    foreign = not names_itself and _is_foreign(pages, words, looks_like_eurex=has_legend or has_rows)
    titled = headed or (not foreign and _has_own_title(lines, sections))
    if has_rows or titled:
        return "amendment" if amends else "consolidated", titled
    if foreign or not amends:
        return "other", False
    is_excerpt = has_closing or _reads_like_an_excerpt(words, sections, has_legend)
    return "amendment" if is_excerpt else "other", False


def may_hold_specifications(text: str) -> bool:
    """Whether these pages give a reason to spend minutes on recognising the scans beside them."""
    words = " ".join(text.split())
    if ("eurex" in words.casefold() and _OWN_NAME.search(words)) or _GROUP_AND_MARKET.search(words):
        return True
    return any(is_legend(line) or _is_own_code(line) for line in text.splitlines())


def _is_stranger(pages: list[list[str]], words: str, has_rows: bool) -> bool:
    """Whether a document that never names Eurex is another's.

    Other exchanges have "Contract Specifications" too.
    """
    return _is_other_exchange(pages) or (not has_rows and words.count(" ") > _LONGEST_EXCERPT)


def _is_foreign(pages: list[list[str]], words: str, *, looks_like_eurex: bool) -> bool:
    """Whether it puts another rule book into force, or comes from another exchange."""
    return executes_other_book(words) or (not looks_like_eurex and _is_other_exchange(pages))


def _is_other_exchange(pages: list[list[str]]) -> bool:
    """Whether the title names another exchange. A heading, a row or a sentence only cites it."""
    title = takewhile(lambda line: not (read_section(line) or is_ellipsis(line)), pages[0][:_TITLE_LINES])
    return any(
        len(line) < 100 and _OTHER_EXCHANGE.search(line) and not _NO_TITLE.search(line) for line in title
    )


def _has_own_header(page: list[str]) -> bool:
    top = takewhile(lambda line: is_page_furniture(line) or is_legend(line) or is_ellipsis(line), page)
    return any(map(_OWN_NAME.match, top))


def _is_own_code(line: str) -> bool:
    return _OWN_CODE.search(line) is not None and is_page_furniture(line)


def _has_own_title(lines: list[str], sections: list[tuple[str, str]]) -> bool:
    """Word numbers the annexes automatically, so extraction can leave only "zu Ziffer 1.6 der …"."""
    bare = (line for line in lines if line.startswith("zu Ziffer") and (line.endswith(":") or "/" in line))
    return any(map(OWN_TITLE.match, (*(title for _, title in sections), *bare)))


def _reads_like_an_excerpt(words: str, sections: list[tuple[str, str]], has_legend: bool) -> bool:
    """With no title at all, the headings and the vocabulary decide."""
    product_words = len(_PRODUCT_WORDS.findall(words))
    other_words = len(_OTHER_WORDS.findall(words))
    numbered = [title for number, title in sections if re.match(r"[123]\.\d+\.\d", number)]
    # In a long manual, some heading is bound to start with "Terms" or "Delivery".
    known = sum(_OWN_SECTION.match(title) is not None for title in numbered)
    if len(numbered) > 6 and 4 * known < len(numbered) and not has_legend:
        return False
    names_eurex = "Eurex" in words
    supports_headings = product_words > 0 or has_legend or names_eurex
    if known and supports_headings:
        return other_words <= max(product_words, 1)
    looks_like_rule_book = has_legend or (bool(numbered) and names_eurex)
    return product_words > other_words and looks_like_rule_book
