"""A notice's result: the R-factor, and the sizes that agree with it."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from notifier.eurex.corporate_actions.figures import NUMBER, follows
from notifier.eurex.corporate_actions.size_lines import SizeLine, scan
from notifier.specs.corporate_actions.notice import AdjustmentResult
from notifier.specs.events import Adjustment
from notifier.specs.vocabulary.numbers import canonical, in_notice

_LABEL = r"\bR ?[-–]? ?Fa[ck]tor\b"
_FACTOR = re.compile(
    rf"{_LABEL}(?: ?\(R\))?(?: is| of| will be)?[ :=]*({NUMBER})(?! ?[:/] ?\d)", re.IGNORECASE
)
_LABEL_ALONE = re.compile(rf"{_LABEL}[ :=]*", re.IGNORECASE)
_ABOUT_A_FACTOR = re.compile(rf"{_LABEL}(?:[ :=]*\d|.*\d[.,]\d{{3}})", re.IGNORECASE)
_ROUNDED_ALIKE = Decimal("1e-6")


def read_result(printed: Sequence[str]) -> tuple[AdjustmentResult, list[str]]:
    """With every product ID that stands in it."""
    lines = _joined(printed)
    scanned = scan(lines, _FACTOR)
    factors = [(line, value) for line in lines for one in _FACTOR.findall(line) if (value := in_notice(one))]
    factor = _chosen(factors, scanned.sizes)
    unread = [line for line in lines if _ABOUT_A_FACTOR.search(line) and not _FACTOR.search(line)]
    unread += [line for line, value in factors if not factor or abs(value - factor) > _ROUNDED_ALIKE]
    possible = [factor] if factor else [value for _, value in factors]
    taken = _without_rivals([size for size in scanned.sizes if _holds(size, possible)])
    left = [size for size in scanned.sizes if size not in taken and not size.under_prices]
    misfits = [size.text for size in left if size.is_sure and not _holds(size, possible)]
    result = AdjustmentResult(
        r_factor=canonical(factor) if factor else None,
        adjustments=list(dict.fromkeys(one for size in taken for one in _adjustments(size))),
        not_adjusted=list(dict.fromkeys(scanned.not_adjusted)),
        misfits=misfits,
        unread=list(
            dict.fromkeys([*unread, *scanned.unread, *(s.text for s in left if s.text not in misfits)])
        ),
    )
    sized = (one for size in scanned.sizes if size.is_sure or size in taken for one in size.product_ids)
    return result, list(dict.fromkeys([*sized, *scanned.not_adjusted, *scanned.named]))


def factor_lines(lines: Sequence[str]) -> list[str]:
    return [line for line in lines if _FACTOR.search(line)]


def _joined(lines: Sequence[str]) -> list[str]:
    """A label or an arrow may have been parted from its figure."""
    joined: list[str] = []
    for line in lines:
        after_label = joined and _LABEL_ALONE.fullmatch(joined[-1]) and line[0].isdecimal()
        at_an_arrow = joined and (joined[-1].endswith((">", "→")) or re.match(r"-+ ?>|→", line))
        if after_label or at_an_arrow:
            joined[-1] += f" {line}"
        else:
            joined += filter(None, (part.strip() for part in line.split(";")))
    return joined


def _chosen(factors: Sequence[tuple[str, Decimal]], sizes: Sequence[SizeLine]) -> Decimal | None:
    """A summary may round it otherwise than the result does. Of real rivals, the sizes show the right one."""
    values = [value for line, value in sorted(factors, key=lambda one: bool(_FACTOR.match(one[0])))]
    if values and max(values) - min(values) > _ROUNDED_ALIKE:
        values = [value for value in values if any(_follows(size, [value]) for size in sizes)]
    return values[-1] if values and max(values) - min(values) <= _ROUNDED_ALIKE else None


def _follows(size: SizeLine, factors: Sequence[Decimal]) -> bool:
    return any(size.old and follows(size.old, size.new, factor) for factor in factors)


def _holds(size: SizeLine, factors: Sequence[Decimal]) -> bool:
    """A LEPO keeps its strike, so its size follows another formula."""
    cannot_be_checked = not factors or size.old is None or "LEPO" in (size.version or "")
    return size.is_sure if cannot_be_checked else _follows(size, factors)


def _without_rivals(sizes: Sequence[SizeLine]) -> list[SizeLine]:
    """Two new sizes for one series: updates are stacked in either order, so neither is taken."""
    distinct = {one for size in sizes for one in _adjustments(size) if one.product_id}
    claims = Counter((one.product_id, one.version) for one in distinct)
    return [size for size in sizes if all(claims[one, size.version] == 1 for one in size.product_ids)]


def _adjustments(size: SizeLine) -> list[Adjustment]:
    old, new = canonical(size.old) if size.old else None, canonical(size.new)
    products: Sequence[str | None] = size.product_ids or [None]
    return [Adjustment(product_id=one, version=size.version, old=old, new=new) for one in products]
