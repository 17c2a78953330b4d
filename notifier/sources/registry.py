"""All sources, in the order in which a poll looks at them."""

from notifier.sources.amendments.source import AMENDMENTS
from notifier.sources.corporate_actions.source import CORPORATE_ACTIONS
from notifier.sources.engine.looking import alone
from notifier.sources.engine.source import SiteSource, SourceGroup
from notifier.sources.product_list import PRODUCT_LIST

GROUPS: tuple[SourceGroup, ...] = (
    AMENDMENTS,  # First, because the others are held against what the amendments announce.
    alone(PRODUCT_LIST),
    alone(CORPORATE_ACTIONS),
)
SOURCES: tuple[SiteSource, ...] = tuple(source for group in GROUPS for source in group.sources)
