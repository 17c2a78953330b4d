import pytest

from notifier.delivery import subscriptions
from tests.support.receivers import SlackReceiver, SmtpReceiver, WebhookReceiver


@pytest.fixture
def hook():
    with WebhookReceiver() as receiver:
        yield receiver


@pytest.fixture
def other_hook():
    with WebhookReceiver() as receiver:
        yield receiver


@pytest.fixture
def slack():
    with SlackReceiver() as receiver:
        yield receiver


@pytest.fixture
def mail_server():
    with SmtpReceiver() as receiver:
        yield receiver


@pytest.fixture
def secret(context, hook):
    """Subscribes `hook` under the name "desk"."""
    return subscriptions.add(context, "webhook", hook.url, name="desk").secret
