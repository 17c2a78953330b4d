"""The page of one notice."""

from dataclasses import dataclass
from datetime import date

from bs4 import Tag

from notifier.eurex.article import Article, lines_of, read_article
from notifier.eurex.corporate_actions import prose
from notifier.eurex.corporate_actions.results import read_result
from notifier.eurex.corporate_actions.tables import References, read_table, rewrite_as_lines
from notifier.eurex.corporate_actions.titles import read_title
from notifier.eurex.errors import LayoutError
from notifier.eurex.links import Download
from notifier.specs.corporate_actions.notice import FAIR_VALUE, Notice
from notifier.specs.dates.spelling import only_date
from notifier.specs.vocabulary.ids import isins_in_text
from notifier.specs.vocabulary.sentences import sentences_in_notice

_LONGEST_LINE = 5000


@dataclass(frozen=True)
class NoticePage:
    notice: Notice
    lines: list[str]
    attachments: list[Download]


def read_notice(html: bytes, url: str) -> NoticePage:
    article = read_article(html, url)
    if not article.title:
        raise LayoutError("it has no title")
    # A maintenance page can have a heading and a text too.
    if not (article.printed_day or article.attachments or read_title(article.title)[1]):
        raise LayoutError("it has no date")
    if not article.bodies and not article.attachments:
        raise LayoutError("it has neither text nor attachments")
    parts, references = [*article.bodies, *article.tables], References()
    lines = _lines(parts)
    for table in _tables(parts):
        if read_table(table, references):
            table.clear()
        else:
            rewrite_as_lines(table)
    notice = _notice(article, sentences_in_notice(_lines(parts)), references, lines)
    return NoticePage(notice, lines, article.attachments)


def _tables(parts: list[Tag]) -> list[Tag]:
    tables: list[Tag] = []
    for part in parts:
        if inner := part.select("table"):
            tables += inner
        elif part.name == "table":
            tables.append(part)
    return tables


def _lines(parts: list[Tag]) -> list[str]:
    return [line[:_LONGEST_LINE] for part in parts for line in lines_of(part)]


def _notice(article: Article, said: list[str], references: References, lines: list[str]) -> Notice:
    company, measures = read_title(article.title)
    day = _day(article, said)
    standard = {size for sentence in said if (size := prose.standard_size(sentence))}
    read = [sentence for sentence in said if len(standard) != 1 or not prose.standard_size(sentence)]
    result, ids = read_result(read)
    at_fair_value = any(map(prose.settles_at_fair_value, said))
    # Updates are stacked, so an offer that failed may stand beside the outcome of the next.
    is_carried_out = at_fair_value or bool(result.adjustments or references.changes)
    return Notice(
        title=article.title,
        company=company,
        measures=[*measures, FAIR_VALUE] if at_fair_value else measures,
        day=day,
        printed_day=article.printed_day,
        result=result.model_copy(update={"unread": result.unread + references.unread}),
        standard_size=standard.pop() if len(standard) == 1 else None,
        reference_changes=list(dict.fromkeys(references.changes)),
        remarks=prose.remarks(said, day),
        is_closed=any(map(prose.ends_it, said)),
        is_called_off=prose.calls_it_off(article.title, [] if is_carried_out else said),
        last_day=max(filter(None, (day, *prose.effective_days(said))), default=None),
        product_ids=list(dict.fromkeys([*ids, *references.product_ids])),
        isins=isins_in_text(" ".join(lines)),
    )


def _day(article: Article, said: list[str]) -> date | None:
    """With "to be announced", a day in the text is that of one step, and is only quoted."""
    return only_date(article.printed_day) if article.printed_day else prose.effective_day(said)
