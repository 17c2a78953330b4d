import os
import re
import subprocess
import sys
from pathlib import Path

from notifier.delivery import subscriptions
from notifier.delivery.deliveries import list_attempts, replay
from notifier.delivery.sender import deliver_due
from tests.support.events import changed, publish

PAGE = Path(__file__).parents[2] / "docs" / "webhooks.md"


def test_the_manuals_receiver_takes_each_signed_event_once_and_no_other(sqlite_context, hook):
    context, script = sqlite_context, re.search(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)[1]
    secret = subscriptions.add(context, "webhook", hook.url, name="risk").secret
    env = os.environ | {"WEBHOOK_SECRET": secret, "PORT": "0"}
    with subprocess.Popen(
        [sys.executable, "-c", script], env=env, stdout=subprocess.PIPE, text=True
    ) as receiver:
        try:
            port = receiver.stdout.readline().split()[-1]
            subscriptions.edit(context, "risk", target=f"http://127.0.0.1:{port}/")
            (first,) = publish(context, [changed()])
            deliver_due(context)
            replay(context, event=first)
            deliver_due(context)
            subscriptions.rotate(context, "risk", overlap=False)
            publish(context, [changed("BAS")])
            deliver_due(context)
        finally:
            receiver.kill()
        assert (
            receiver.stdout.read() == "product.changed AFRG {'min_block_tes': {'old': '50', 'new': '75'}}\n"
        )
    assert [attempt.status for attempt in list_attempts(context)] == [401, 204, 204]
