from dataclasses import replace

import pytest

from notifier.settings import Settings

ONE_DATABASE = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
"""For a test whose statements other tests already run on both."""


def tuned(context, **sections):
    """The same database and clock under other settings. A section's other settings stay."""
    current = context.settings.model_dump(exclude_unset=True)
    merged = {k: current.get(k, {}) | v if isinstance(v, dict) else v for k, v in sections.items()}
    return replace(context, settings=Settings(**current | merged))
