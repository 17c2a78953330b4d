"""The page of one circular."""

from dataclasses import dataclass
from datetime import date

from notifier.eurex.article import Article, lines_of, read_article
from notifier.eurex.counts import announced_counts
from notifier.eurex.errors import LayoutError
from notifier.eurex.links import Download
from notifier.eurex.numbers import Number
from notifier.eurex.postponement import Postponement, read_postponements
from notifier.specs.dates.circulars import Schedule, read_schedule
from notifier.specs.dates.sentences import introduction, says_it_amends
from notifier.specs.dates.spelling import only_date
from notifier.specs.origin import Announcement
from notifier.specs.vocabulary.sentences import sentences_in_rules


@dataclass(frozen=True)
class Circular:
    title: str
    released: date
    number: Number | None
    attachments: list[Download]
    schedule: Schedule
    announcements: tuple[Announcement, ...]
    says_it_amends: bool
    postponements: list[Postponement]

    @property
    def announced_date(self) -> date | None:
        """The first day on which anything takes effect."""
        return min(self.schedule.days, default=None)


def read_circular(html: bytes, url: str) -> Circular:
    article = read_article(html, url)
    released = only_date(article.printed_day)
    if not article.title:
        raise LayoutError("it has no title")
    if not released:
        raise LayoutError("it has no release date")
    if not article.bodies and not article.attachments:
        raise LayoutError("it has neither text nor attachments")
    said = [
        sentence
        for body in article.bodies
        for line in lines_of(body)
        for sentence in sentences_in_rules(line)
    ]
    counts = announced_counts(introduction(said))
    number = _number_of(article)
    postponements = read_postponements(article.title, said, number, released)
    schedule = read_schedule(said)
    if not schedule.days and len(postponements) == 1 and postponements[0].day:
        schedule = Schedule((postponements[0].day,))
    return Circular(
        title=article.title,
        released=released,
        number=number,
        attachments=article.attachments,
        schedule=schedule,
        announcements=counts,
        says_it_amends=bool(counts) or says_it_amends([article.title, *said]),
        postponements=postponements,
    )


def _number_of(article: Article) -> Number | None:
    """The circular's number, from its teaser or else from the title of an attachment."""
    for text in (article.teaser, *(file.title for file in article.attachments)):
        if number := Number.at_start_of(text):
            return number
    return None
