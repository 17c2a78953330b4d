"""`notifier demo`."""

import json
import os
import signal
from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import JsonFlag
from notifier.cli.output import Cell, say

if TYPE_CHECKING:
    from notifier.context import Context
    from notifier.demo.receivers import Receivers
    from notifier.demo.stage import Stage

app = typer.Typer()


@app.command()
def demo(
    serve: Annotated[
        bool, typer.Option("--serve", help="Then open the web pages on the demo's data.")
    ] = False,
    host: Annotated[
        str, typer.Option(envvar="NOTIFIER_WEB__HOST", help="Where --serve listens.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(envvar="NOTIFIER_WEB__PORT", min=0, max=65535, help="Its port; 0 takes a free one.")
    ] = 0,
    as_json: JsonFlag = False,
) -> None:
    """Show the whole flow on a bundled local site, in a scratch database."""
    from notifier.demo.stage import staged
    from notifier.logs import start_logging
    from notifier.settings import LogSettings
    from notifier.settings.web import WebSettings

    start_logging(LogSettings(level="warning"))
    os.environ["no_proxy"] = "127.0.0.1"  # A corporate proxy cannot reach this machine's loopback.
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the scratch folder is removed.
    with staged(WebSettings(host=host, port=port)) as stage:
        _play(stage, as_json)
        if serve:
            _serve(stage.context)
        elif not as_json:
            say("`notifier demo --serve` shows these changes beside their evidence in the browser.")
            say("`notifier run` watches the real Eurex site.")


def _play(stage: "Stage", as_json: bool) -> None:
    from notifier.cli.event_output import print_events
    from notifier.demo import story
    from notifier.use_cases import catalogue

    def tell(*parts: Cell) -> None:
        if not as_json:
            say(*parts)

    today = stage.context.today()
    tell("The service's own code runs against a local stand-in for eurex.com. All changes are invented.\n")
    tell(
        (
            "1. The first poll loads the consolidated Annexes and the product list as the baseline.",
            "bold cyan",
        )
    )
    events = stage.poll()
    tell(f"{len(catalogue.specs(stage.context))} specs stored, {len(events)} alerts.\n")

    tell(("2. A circular appears with two attachments. One is a redline.", "bold cyan"))
    stage.publish(story.redline_circular(today))
    print_events(stage.context, stage.poll(), as_json)
    stage.deliver()
    if not as_json:
        _show_received(stage.receivers)

    tell(("5. The next amendment has lost its marks. What cannot be settled is not guessed.", "bold cyan"))
    stage.publish(story.marks_lost_circular(today))
    print_events(stage.context, stage.poll(), as_json)
    stage.deliver()

    tell(("6. An index future gets a new tick, from today. The figure is read from the clause.", "bold cyan"))
    stage.publish(story.index_tick_circular(today))
    print_events(stage.context, stage.poll(), as_json)

    tell(("7. Eurex's product list moves to that tick, which confirms the reading.", "bold cyan"))
    stage.site.product_list = story.product_list(dax_tick="1")
    print_events(stage.context, stage.poll(), as_json)
    stage.deliver()

    tell(("8. A corporate action adjusts a size. It is checked against the R-factor.", "bold cyan"))
    stage.site.actions = [story.corporate_action(today)]
    print_events(stage.context, stage.poll(), as_json)
    stage.deliver()

    tell(("9. Polling again repeats nothing.", "bold cyan"))
    events = stage.poll()
    tell(f"{len(events)} new events.\n")


def _show_received(receivers: "Receivers") -> None:
    from notifier.demo.receivers import slack_lines

    say(("3. Slack receives one message.", "bold cyan"))
    for message in receivers.slack:
        for line in slack_lines(message):
            say(("│ ", "dim"), line)
    say(("\n4. The webhook receives each event, signed.", "bold cyan"))
    say(f"{len(receivers.verified)} signatures verified with standardwebhooks. One of the requests:")
    request = next(one for one in receivers.verified if json.loads(one.body)["type"] == "product.changed")
    for name in ("webhook-id", "webhook-timestamp", "webhook-signature"):
        say(("│ ", "dim"), f"{name}: {request.headers[name]}")
    say(("│ ", "dim"), request.body.decode(), "\n")


def _serve(context: "Context") -> None:
    """With a dispatcher, so that test events and replays from the pages are sent."""
    from notifier.delivery.sender import Dispatcher
    from notifier.web.server import serve_forever

    dispatcher = Dispatcher(context)
    dispatcher.start()
    try:
        serve_forever(context, wake=dispatcher.wake)
    finally:
        dispatcher.stop()
