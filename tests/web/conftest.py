from contextlib import ExitStack

import pytest

from tests.web.support import serving


@pytest.fixture
def serve():
    """Starts the real server on a context, with these web settings."""
    with ExitStack() as stack:
        yield lambda context, **web: stack.enter_context(serving(context, **web))


@pytest.fixture
def web(serve, sqlite_context):
    return serve(sqlite_context)


@pytest.fixture
def web_on_both(serve, context):
    """Runs the test on both databases."""
    return serve(context)
