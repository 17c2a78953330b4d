import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support.parts import missing

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real amendments, page captures and redlines, beside the checkout."""
    folder = Path(os.environ.get("SHARED_DIR") or Path(__file__).parents[2] / "shared")
    if not folder.is_dir():
        missing(f"the sample documents are not at {folder}")
    return folder
