"""Events that need no line: a retraction beside its replacement, a clause beside its products."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from sqlmodel import Session, col

from notifier.store import clause_links, corrections, search
from notifier.store.corrections import Correction
from notifier.store.models.specs import EventRecord
from notifier.store.search import Conditions, EventMatch, Group


@dataclass(frozen=True)
class Companions:
    """They are found before any event is loaded, so that a page or a feed is cut between lines."""

    by_head: Mapping[int, Sequence[int]]
    """By the place of an event in the log, those that its line stands for."""
    corrections: Sequence[Correction]
    """All that touch the ingestions."""

    def heads(self, matches: Iterable[EventMatch]) -> list[EventMatch]:
        """Those that have a line."""
        return [match for match in matches if match.seq not in self._without_line]

    def added_to(self, seqs: Iterable[int]) -> list[int]:
        """These events, and then their companions."""
        heads = list(seqs)
        beside = [other for seq in heads for other in self.by_head.get(seq, ())]
        return list(dict.fromkeys([*heads, *self.added_to(beside)])) if beside else heads

    @cached_property
    def _without_line(self) -> set[int]:
        return {seq for seqs in self.by_head.values() for seq in seqs}


def without_retold(session: Session, groups: Iterable[Group], where: Conditions) -> Iterator[Group]:
    """The groups without the product events that a matching clause of an earlier ingestion stands for.

    Those were made when the clause's document was read again.
    """
    for ingestion, matches in groups:
        days = {match.day for match in matches if match.type == "product.changed"}
        first = min(match.seq for match in matches)
        links = clause_links.links_on(session, days)
        earlier = {link.clause: link.products for link in links if link.is_covered and link.clause < first}
        shown = search.matching(session, [col(EventRecord.seq).in_(earlier), *where]) if earlier else []
        retold = {seq for clause in shown for seq in earlier[clause.seq]}
        if left := [match for match in matches if match.seq not in retold]:
            yield ingestion, left


def companions(session: Session, groups: Mapping[int, Sequence[EventMatch]]) -> Companions:
    """Those among the matching events of each of these ingestions."""
    corrected = corrections.touching(session, groups)
    links = clause_links.links_on(session, {match.day for matches in groups.values() for match in matches})
    by_head: dict[int, list[int]] = {}
    for matches in groups.values():
        seqs = {match.seq for match in matches}
        for correction in corrected:
            replacement, retraction = correction.replacement, correction.retraction
            if replacement and replacement.seq in seqs and retraction.seq in seqs:
                by_head.setdefault(replacement.seq, []).append(retraction.seq)
        for link in clause_links.repeats(links, seqs):
            for product in link.products & seqs:
                by_head.setdefault(product, []).append(link.clause)
    return Companions(by_head, corrected)
