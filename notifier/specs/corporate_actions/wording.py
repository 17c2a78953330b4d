"""A corporate action in words. The results are plain text."""

from collections.abc import Iterator

from notifier.specs.events import Adjustment, EventData
from notifier.specs.wording import abbreviated_list

_REFERENCES = {
    "underlying_isin": "Underlying ISIN",
    "product_isin": "Product ISIN",
    "product_id": "Product ID",
}


def gist(data: EventData, *, is_update: bool) -> str:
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


def facts(data: EventData) -> Iterator[str]:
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
