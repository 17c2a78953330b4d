"""All sources, in the order in which a poll looks at them."""

from notifier.sources.circulars import CIRCULARS
from notifier.sources.corporate_actions import CORPORATE_ACTIONS
from notifier.sources.engine.source import Source
from notifier.sources.product_list import PRODUCT_LIST
from notifier.sources.rulebook import RULES

SOURCES: tuple[Source, ...] = (
    CIRCULARS,
    RULES,
    PRODUCT_LIST,
    CORPORATE_ACTIONS,
)
