"""All that one ingestion has to say, gathered before any of it becomes an event."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from sqlmodel import col, select

from notifier.ingest.publish import Publisher, publisher
from notifier.specs.announcer.corrections import replacements, retraction, says_the_same
from notifier.specs.announcer.questions import postponement
from notifier.specs.drafts import Draft
from notifier.specs.events import Event
from notifier.specs.origin import Origin
from notifier.store import reviews
from notifier.store.models.specs import EventRecord, QuestionRecord

ANSWERED = "A later document shows otherwise."


@dataclass(frozen=True)
class Postponed:
    """A change that this document gives for a later day than another did."""

    question: QuestionRecord
    subject: str
    product_ids: Sequence[str]
    about: Draft
    """For its place and source."""


@dataclass
class Batch:
    out: Publisher
    reason: str = ANSWERED
    """Why events are retracted."""
    drafts: list[Draft] = field(default_factory=list)
    retracted: dict[str, Event] = field(default_factory=dict)
    postponed: list[Postponed] = field(default_factory=list)
    questions: dict[int, list[QuestionRecord]] = field(default_factory=dict)
    """The ledger's questions that a draft puts, by the draft's `id`."""
    specs_changed: bool = False

    def retract(self, events: Sequence[Event]) -> None:
        self.retracted |= {event.id: event for event in events}

    def ask(self, draft: Draft, questions: list[QuestionRecord]) -> None:
        self.drafts.append(draft)
        self.questions[id(draft)] = questions

    def publish(self, summary: Callable[[list[Event]], Event | None] = lambda _: None) -> list[Event]:
        """Retractions, then changes, then reviews. Returns the events that anyone gets to see."""
        out = self.out
        self._ask_about_postponements()
        drafts = sorted(self.drafts, key=lambda draft: draft.type == "review.needed")
        retracted = list(self.retracted.values())
        replacing = replacements(retracted, drafts, out.ingestion.effective_date)
        reviews.close_retracted(out.session, self.retracted, out.context.clock(), self.reason)
        urgent, to_hear = self._must_be_heard(drafts, replacing)
        rest = [draft for draft in drafts if id(draft) not in to_hear]
        events = self._events(out, [one for one in retracted if one.id not in urgent], rest, replacing)
        events = out.publish([*events, *filter(None, [summary(events)])])
        if not urgent and not to_hear:
            return events
        origin = Origin(
            out.ingestion.name, out.ingestion.url, out.ingestion.circular, title=out.ingestion.title
        )
        live = publisher(out.context, out.session, "finding", origin, out.ingestion.effective_date)
        live = replace(live, source=out.source)
        heard = [draft for draft in drafts if id(draft) in to_hear]
        return events + live.publish(
            self._events(live, [self.retracted[i] for i in urgent], heard, replacing)
        )

    def _events(
        self, out: Publisher, retracted: list[Event], drafts: list[Draft], replacing: dict[str, Draft]
    ) -> list[Event]:
        made = {id(draft): out.event(draft) for draft in drafts}
        for number, event in made.items():
            for question in self.questions.get(number, ()):
                question.event = event.id
                out.session.add(question)
        successors = {told: made[id(draft)].id for told, draft in replacing.items() if id(draft) in made}
        retractions = (retraction(event, self.reason, successors.get(event.id)) for event in retracted)
        return [*map(out.event, retractions), *made.values()]

    def _must_be_heard(self, drafts: list[Draft], replacing: dict[str, Draft]) -> tuple[list[str], set[int]]:
        """Where this ingestion alerts nobody: the retractions and drafts that go out all the same.

        Whoever heard a claim must hear that it is wrong, unless only a day in the past is another.
        And an import is silent about itself, but not about an amendment that it helps to read.
        """
        out, today = self.out, self.out.context.today()
        if out.ingestion.audience == "live":
            return [], set()
        live = select(EventRecord.id).where(
            col(EventRecord.id).in_(self.retracted), EventRecord.audience == "live"
        )
        heard = set(out.session.exec(live))
        urgent = [
            event.id
            for event in self.retracted.values()
            if event.id in heard and event.type != "review.needed"
            if not (
                (draft := replacing.get(event.id))
                and says_the_same(draft, event)
                and max(draft.day or today, event.data.effective_date) < today
            )
        ]
        to_hear = {id(replacing[told]) for told in urgent if told in replacing}
        if out.ingestion.document is None:
            to_hear |= {
                id(d) for d in drafts if d.type == "review.needed" or d.details.get("basis") == "text"
            }
        return urgent, to_hear

    def _ask_about_postponements(self) -> None:
        """One review for each document and day, however many rows and clauses it repeats."""
        documents: dict[object, list[Postponed]] = {}
        for one in self.postponed:
            source = one.about.source or self.out.source
            documents.setdefault((source.document, one.question.day), []).append(one)
        for own in documents.values():
            questions = [one.question for one in own]
            subjects = list(dict.fromkeys(one.subject for one in own))
            ids = list(dict.fromkeys(product for one in own for product in one.product_ids))
            draft = postponement([q.earlier for q in questions if q.earlier], questions[0].day, subjects, ids)
            self.ask(replace(draft, place=own[0].about.place, source=own[0].about.source), questions)
