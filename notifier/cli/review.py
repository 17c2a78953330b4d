"""Commands on the review queue."""

from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import JsonFlag, open_context
from notifier.cli.output import print_json, say
from notifier.errors import InputError
from notifier.specs.values import shorten

if TYPE_CHECKING:
    from notifier.use_cases.reviews import ReviewItem

app = typer.Typer()
review = typer.Typer(no_args_is_help=True, help="Settle what could not be read with certainty.")
app.add_typer(review, name="review", rich_help_panel="Specs")

ReviewId = Annotated[str, typer.Argument(metavar="ID", help="The ID of the review.needed event.")]
Comment = Annotated[str | None, typer.Option(help="Kept with the review.")]


@review.command("list")
def list_reviews(
    closed: Annotated[bool, typer.Option("--all", help="Closed ones too.")] = False, as_json: JsonFlag = False
) -> None:
    """Show the open reviews, oldest first."""
    from notifier.use_cases import reviews

    with open_context() as context:
        items = reviews.list_reviews(context, None if closed else "open")
    for item in items:
        if as_json:
            print_json(item.to_json())
        else:
            _print_item(item)
    if not items and not as_json:
        say("No open reviews.")


@review.command()
def resolve(
    review_id: ReviewId,
    values: Annotated[
        list[str] | None, typer.Argument(metavar="FIELD=VALUE...", help="The true values.")
    ] = None,
    remove: Annotated[bool, typer.Option("--remove", help="The products in question are removed.")] = False,
    accept: Annotated[bool, typer.Option("--accept", help="Take the review's own proposal.")] = False,
    comment: Comment = None,
    as_json: JsonFlag = False,
) -> None:
    """Store the true values or accept the proposal, and announce what follows."""
    from notifier.cli.event_output import print_events
    from notifier.use_cases import reviews

    if malformed := [pair for pair in values or () if "=" not in pair]:
        raise InputError(f"Write “{malformed[0]}” as FIELD=VALUE, such as min_block_tes=75.")
    chosen = dict(pair.split("=", 1) for pair in values or ())
    with open_context() as context:
        events = reviews.resolve(context, review_id, chosen, remove=remove, accept=accept, comment=comment)
        print_events(context, events, as_json, nothing="Resolved. The stored spec was right.")


@review.command()
def dismiss(review_id: ReviewId, comment: Comment = None, as_json: JsonFlag = False) -> None:
    """Close a review and leave the stored spec as it is."""
    from notifier.use_cases import reviews

    with open_context() as context:
        reviews.dismiss(context, review_id, comment)
    if not as_json:
        say("Dismissed.")


def _print_item(item: "ReviewItem") -> None:
    from notifier.specs import wording

    event, data = item.event, item.event.data
    page = f", page {data.source.page}" if data.source.page else ""
    say((wording.subject(event), "bold"), "" if item.status == "open" else f" ({item.status})")
    say(f"  {wording.source_label(data.source)}{page}, effective {wording.long_date(data.effective_date)}")
    say(f"  {data.reason}")
    if data.text:
        say(("  Printed: ", "dim"), shorten(" ".join(data.text.split()), 300))
    choices = [f"{field}=<{'|'.join(values) or 'value'}>" for field, values in data.candidates.items()]
    answer = " ".join(["resolve", event.id, *choices]) if choices else f"dismiss {event.id}"
    if item.comment:
        say(f"  {item.comment}")
    if item.status == "open":
        if data.proposal:
            say(
                (f"  notifier review resolve {event.id} --accept", "cyan"),
                (f"  # {data.proposal.text}", "dim"),
            )
        say((f"  notifier review {answer}", "cyan"))
        if data.absent:
            say((f"  notifier review resolve {event.id} --remove", "cyan"))
    say()
