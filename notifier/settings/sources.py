"""A switch for each source."""

from notifier.settings.base import SettingsSection


class SourceSettings(SettingsSection):
    circulars: bool = True
    """Watch the circulars and their attachments, at every poll."""
    rules: bool = True
    """Watch the consolidated editions and the amendment history, every eurex.recheck_hours."""
    product_list: bool = True
    """Hold Eurex's product list against the one before and the amendments, every eurex.recheck_hours."""
    corporate_actions: bool = True
    """Watch the corporate-action notices, every eurex.corporate_action_minutes."""
