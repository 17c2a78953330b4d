"""Events in words, as every channel shows them. The results are plain text, to be escaped by the caller."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from notifier.specs.events import Adjustment, Change, Check, Event, EventData, Figure, Source
from notifier.specs.overlaps import distinct_changes
from notifier.specs.product_list.table import ALL_LABELS, ALL_TABLES, MAIN_TERMS, PRODUCT_LIST
from notifier.specs.values import shorten

TYPE_LABELS: dict[str, str] = {
    "product.added": "added",
    "product.removed": "removed",
    "product.changed": "changed",
    "product.observed": "first seen",
    "clause.changed": "clause changed",
    "review.needed": "to review",
    "event.retracted": "retracted",
    "amendment.published": "amendment",
    "amendment.effective": "in effect",
    "amendment.confirmed": "confirmed",
    "corporate_action.published": "corporate action",
    "corporate_action.updated": "corporate action updated",
}
_CONTEXT_WORDS = 6
_REFERENCES = {
    "underlying_isin": "Underlying ISIN",
    "product_isin": "Product ISIN",
    "product_id": "Product ID",
}


def describe(event: Event) -> str:
    """One line, such as "AFRG Air France-KLM: minimum block trade size 50 → 75". Notes are not in it."""
    return f"{subject(event)}: {detail(event)}"


def subject(event: Event) -> str:
    data = event.data
    if event.type.startswith("amendment."):
        return source_label(data.source)
    product = " ".join(filter(None, (data.product_id, data.name)))
    named = product or _figures_subject(data) or section_label(data)
    return named or (table_label(data.table) if data.table else source_label(data.source))


def detail(event: Event) -> str:
    """What an event says, without the product or clause that it is about."""
    data = event.data
    match event.type:
        case "product.changed":
            return "; ".join(change_text(field, change) for field, change in distinct_changes(event).items())
        case "product.added":
            terms = data.first_terms
            return f"added with {terms_text(data.table, terms)}" if len(terms) > 1 else "added"
        case "product.removed":
            return f"removed from {table_label(data.table).lower()}"
        case "product.observed":
            return f"first seen, perhaps new: {values_text(data.values)}"
        case "clause.changed":
            return "; ".join(map(figure_text, data.figures)) or _clause_text(data)
        case "review.needed":
            return _review_text(data)
        case "event.retracted":
            return f"retracted, no longer holds: {data.text}"
        case "amendment.published":
            return counts_text(changes_counted(data))
        case "amendment.effective":
            named = f" ({abbreviated_list(data.product_ids)})" if data.product_ids else ""
            state = "due, but in doubt" if data.in_doubt else "now in effect"
            return f"{state}: {counts_text(changes_counted(data))}{named}"
        case "amendment.confirmed":
            return f"confirmed by Eurex's product list ({counts_text(data.counts)})"
        case "corporate_action.published" | "corporate_action.updated":
            return _action_gist(data, is_update=event.type == "corporate_action.updated")
        case _:  # `notifier.api` takes the types of later versions.
            return event.type


def beneath(event: Event) -> list[str]:
    """The lines under `describe`: the wording that figures were read from, and the notes."""
    data = event.data
    if event.is_corporate_action:
        lead = "No longer holds: " if data.called_off else ""
        return [*(lead + fact for fact in _action_facts(data)), *data.notes]
    if event.type != "clause.changed" or not data.figures:
        return data.notes
    return [clause_wording(event) if _figures_subject(data) else _clause_text(data), *data.notes]


def clause_wording(clause: Event) -> str:
    """A clause's place and its edit, to stand beneath the line of a product."""
    return ": ".join(filter(None, (section_label(clause.data), _clause_text(clause.data))))


def figure_text(figure: Figure) -> str:
    return f"{figure_label(figure)} {figure.old or 'none'} → {figure.new or 'none'}"


def figure_label(figure: Figure) -> str:
    """The name of a figure, with its products where it holds for only some of the clause's."""
    words = f"“{figure.label}”" if "…" in figure.label else figure.label
    label = field_label(figure.field) if figure.field else words
    return f"{label} ({abbreviated_list(figure.product_ids)})" if figure.product_ids else label


def change_text(field: str, change: Change) -> str:
    return f"{field_label(field)} {change.old or 'none'} → {change.new or 'none'}"


def values_text(values: Mapping[str, str]) -> str:
    return ", ".join(f"{field_label(field)} {value}" for field, value in values.items() if field != "name")


def terms_text(table: str | None, values: Mapping[str, str]) -> str:
    """A product's values in a line. A row of the product list has too many fields for a line."""
    return values_text({f: v for f, v in values.items() if table != PRODUCT_LIST.key or f in MAIN_TERMS})


def changes_counted(summary: EventData) -> Counter[str]:
    """A summary's counts as people get them: a figure counts as its product's change, not as a clause too."""
    return Counter(summary.counts) - Counter({"clause.changed": summary.covered_clauses})


def counts_text(counts: Mapping[str, int]) -> str:
    return (
        ", ".join(f"{n} {TYPE_LABELS.get(kind, kind)}" for kind, n in counts.items() if n)
        or "no changes found"
    )


def check_text(check: Check) -> str:
    verdict = "agrees" if check.agrees else "does not agree"
    return (
        f"{table_label(check.table)} {check.action}: the circular announces {check.announced}, "
        f"{check.found} found ({verdict})"
    )


def source_label(source: Source) -> str:
    return f"Circular {source.circular}" if source.circular else source.title or source.name or "Eurex"


def field_label(field: str) -> str:
    return "effective date" if field == "effective_date" else ALL_LABELS.get(field, field)


def table_label(table: str | None) -> str:
    return ALL_TABLES[table].label if table in ALL_TABLES else "Contract Specifications"


def topic(event: Event) -> str:
    """The label of an event's table, or of what it is about instead."""
    return "Corporate action" if event.is_corporate_action else table_label(event.data.table)


def outdated_label(type_: str) -> str:
    """The word for an event that no longer stands."""
    return "superseded" if type_.startswith("corporate_action.") else "retracted"


def long_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def _review_text(data: EventData) -> str:
    choices = [f"{field_label(f)} {' or '.join(values)}" for f, values in data.candidates.items() if values]
    parts = [f"needs review. {data.reason}"]
    if choices:
        parts.append(f"Candidates: {'; '.join(choices)}.")
    elif data.text:
        parts.append(f"Printed: “{shorten(' '.join(data.text.split()), 200)}”")
    return " ".join(parts)


def section_label(data: EventData) -> str:
    """A clause's number and heading.

    With figures, their labels stand for the column headings that follow a row's title.
    """
    heading = data.heading or ""
    if data.figures and " | " in heading:
        heading = heading.partition(" | ")[0].rpartition(": ")[0]
    return " ".join(filter(None, (data.section, shorten(heading, 80))))


def _figures_subject(data: EventData) -> str:
    """Products head the line only if no figure could be taken for theirs wrongly."""
    if not data.figures or any(figure.product_ids == [] for figure in data.figures):
        return ""
    if data.groups:
        label = "Groups" if len(data.groups) > 1 else "Group"
        return f"{label} {abbreviated_list(data.groups)}"
    return abbreviated_list(data.product_ids)


def _action_gist(data: EventData, *, is_update: bool) -> str:
    """Such as "split, ISIN change for NVJ, NVJG; R-factor 0.5"."""
    what = ", ".join(data.measures) or "corporate action"
    products = f" for {abbreviated_list(data.product_ids)}" if data.product_ids else ""
    if data.by_name:
        products += " (found by name)"
    factor = f"; R-factor {data.r_factor}" if data.r_factor else ""
    state = " (update)" if is_update else ""
    if data.called_off:
        state = " (called off)"
    return f"{what}{state}{products}{factor}"


def _action_facts(data: EventData) -> Iterator[str]:
    """A sentence for each kind. Products with the same figures are named together."""
    sizes: dict[tuple[str, str], list[str]] = {}
    for size in data.adjustments:
        figures = f"{size.old} → {size.new}" if size.old else f"now {size.new}"
        sizes.setdefault((_version(size), figures), []).append(size.product_id or "product not named")
    if sizes:
        parts = (f"{', '.join(ids)}{version} {figures}" for (version, figures), ids in sizes.items())
        yield f"Adjusted contract size: {'; '.join(parts)}."
    if data.not_adjusted:
        yield f"Not adjusted: {', '.join(data.not_adjusted)}."
    if standard := data.standard_size:
        yield f"The standard contract size changes too: {standard.old} → {standard.new}."
    references: dict[tuple[str, str, str], list[str]] = {}
    for change in data.reference_changes:
        references.setdefault((change.field, change.old, change.new), []).append(change.product_id)
    for (field, old, new), ids in references.items():
        whose = "" if field == "product_id" else f" of {abbreviated_list(ids)}"
        yield f"{_REFERENCES.get(field, field.capitalize())}{whose}: {old} → {new}."


def _version(adjustment: Adjustment) -> str:
    version = adjustment.version
    if not version:
        return ""
    return f" (version {version})" if version.isdecimal() else f" ({version})"


def _clause_text(data: EventData) -> str:
    before, after = data.before or "", data.after or ""
    if not before or not after:
        return f"{'inserted' if after else 'deleted'} “{shorten(before or after, 400)}”"
    old, new = differing_parts(before, after, _CONTEXT_WORDS)
    return f"“{shorten(old, 400)}” → “{shorten(new, 400)}”"


def differing_parts(before: str, after: str, context: int) -> tuple[str, str]:
    """Both texts from the first to the last word that differs, with `context` words on either side."""
    old, new = before.split(), after.split()
    head = _common_words(old, new)
    tail = _common_words(old[head:][::-1], new[head:][::-1])
    start, cut = max(head - context, 0), max(tail - context, 0)

    def part(words: list[str]) -> str:
        opening = ["…"] if start else []
        closing = ["…"] if cut else []
        return " ".join([*opening, *words[start : len(words) - cut], *closing])

    return part(old), part(new)


def _common_words(left: list[str], right: list[str]) -> int:
    pairs = enumerate(zip(left, right, strict=False))
    return next((i for i, (a, b) in pairs if a != b), min(len(left), len(right)))


def abbreviated_list(items: Sequence[str], most: int = 6) -> str:
    """The first few items, as in "A, B, C and 4 more"."""
    shown = ", ".join(items[:most])
    return f"{shown} and {len(items) - most} more" if len(items) > most else shown
