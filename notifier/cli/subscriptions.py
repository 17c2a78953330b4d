"""`notifier subscriptions …`"""

from typing import TYPE_CHECKING, Annotated

import typer

from notifier.channel_names import CHANNEL_NAMES, names_in_words
from notifier.cli.common import JsonFlag, open_context
from notifier.cli.filter_options import (
    Fields,
    Groups,
    MinSeverity,
    Products,
    ProductsFile,
    Tables,
    Types,
    given_criteria,
)
from notifier.cli.output import Cell, print_json, print_table, say

if TYPE_CHECKING:
    from notifier.delivery.subscriptions.rows import Added, Subscriber

commands = typer.Typer(no_args_is_help=True)
app = typer.Typer()
app.add_typer(commands, name="subscriptions", help="Manage who hears of changes.")

_STATUS_STYLES = {"active": "green", "failing": "yellow", "disabled": "bold red"}


Key = Annotated[str, typer.Argument(metavar="SUBSCRIPTION", help="Its ID or name.")]
Name = Annotated[str | None, typer.Option(help="A name to use in place of the ID.")]
DigestAt = Annotated[str | None, typer.Option(metavar="HH:MM", help="For email: the digest's time (07:00).")]
Timezone = Annotated[str | None, typer.Option(metavar="ZONE", help="For email: its zone (Europe/Berlin).")]


@commands.command()
def add(
    channel: Annotated[str, typer.Argument(help=f"{names_in_words()}.")],
    target: Annotated[str, typer.Argument(help="A URL, a chat's channel or a mail address.")],
    name: Name = None,
    products: Products = None,
    products_file: ProductsFile = None,
    groups: Groups = None,
    tables: Tables = None,
    fields: Fields = None,
    types: Types = None,
    min_severity: MinSeverity = None,
    digest_at: DigestAt = None,
    timezone: Timezone = None,
    as_json: JsonFlag = False,
) -> None:
    """Add a subscriber. Without a filter it gets every event from now on."""
    from notifier.delivery import subscriptions
    from notifier.delivery.filters import Filter

    wanted = Filter.of(**given_criteria(products, products_file, groups, tables, fields, types, min_severity))
    with open_context() as context:
        added = subscriptions.add(
            context, channel, target, name=name, filter=wanted, digest_at=digest_at, timezone=timezone
        )
    _print_with_secret("Added", added, as_json)


@commands.command("list")
def list_(as_json: JsonFlag = False) -> None:
    """List the subscribers, with what waits for each."""
    from notifier.delivery import subscriptions
    from notifier.delivery.backlog import backlog

    with open_context() as context:
        subscribers, waiting = subscriptions.list_all(context), backlog(context).waiting
    if as_json:
        for one in subscribers:
            print_json(one.model_dump(mode="json") | {"waiting": waiting.get(one.id, 0)})
    elif subscribers:
        rows = (_row(one, waiting.get(one.id, 0)) for one in subscribers)
        print_table(("Subscription", "Target", "Gets", "Status", "Waiting"), rows)
        for one in subscribers:
            if trouble := one.warning or one.last_error:
                say((f"{one.name or one.id}: ", "bold"), trouble)
    else:
        say(f"No subscriptions. Add one with: notifier subscriptions add {'|'.join(CHANNEL_NAMES)} TARGET")


@commands.command()
def edit(
    key: Key,
    target: Annotated[str | None, typer.Option(help="A new URL, channel or address.")] = None,
    name: Name = None,
    products: Products = None,
    products_file: ProductsFile = None,
    groups: Groups = None,
    tables: Tables = None,
    fields: Fields = None,
    types: Types = None,
    min_severity: MinSeverity = None,
    clear_filter: Annotated[bool, typer.Option("--clear-filter", help="Drop the old filter first.")] = False,
    all_types: Annotated[
        bool, typer.Option("--all-types", help="Give an older webhook all that a new one gets.")
    ] = False,
    release: Annotated[
        str | None,
        typer.Option(metavar="VERSION", help="Give a webhook the events of this version, such as 0.3."),
    ] = None,
    digest_at: DigestAt = None,
    timezone: Timezone = None,
    as_json: JsonFlag = False,
) -> None:
    """Change a subscriber. Each filter option replaces that part of the filter; '' empties it."""
    from notifier.delivery import subscriptions
    from notifier.delivery.filters import Filter

    criteria = given_criteria(products, products_file, groups, tables, fields, types, min_severity)
    with open_context() as context:
        kept = {} if clear_filter else subscriptions.get(context, key).filter.stored()
        wanted = Filter.of(**kept | criteria)
        edited = subscriptions.edit(
            context,
            key,
            target=target,
            name=name,
            filter=wanted,
            digest_at=digest_at,
            timezone=timezone,
            all_types=all_types or None,
            release=release,
        )
    _print("Changed", edited, as_json, f"It gets: {edited.gets}.")


@commands.command()
def pause(key: Key, as_json: JsonFlag = False) -> None:
    """Stop sending. Events are kept until you resume."""
    from notifier.delivery import subscriptions

    with open_context() as context:
        _print("Paused", subscriptions.pause(context, key), as_json, "Its events are kept.")


@commands.command()
def resume(key: Key, as_json: JsonFlag = False) -> None:
    """Send again to a paused, disabled or failing subscriber, starting with what waits."""
    from notifier.delivery import subscriptions

    with open_context() as context:
        _print("Resumed", subscriptions.resume(context, key), as_json)


@commands.command()
def remove(key: Key, as_json: JsonFlag = False) -> None:
    """Delete a subscriber, with its queue and its log of attempts."""
    from notifier.delivery import subscriptions

    with open_context() as context:
        _print("Removed", subscriptions.remove(context, key), as_json)


@commands.command()
def test(key: Key, as_json: JsonFlag = False) -> None:
    """Send a test message now. Exits 1 if it is not accepted."""
    from notifier.delivery import subscriptions

    with open_context() as context:
        subscriptions.send_test(context, key)
        _print("A test message was accepted for", subscriptions.get(context, key), as_json)


@commands.command()
def rotate(
    key: Key,
    now: Annotated[bool, typer.Option("--now", help="Stop signing with the old secret at once.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Give a webhook a new secret. By default the old one signs beside it for 24 hours."""
    from notifier.delivery import subscriptions

    with open_context() as context:
        _print_with_secret("Rotated", subscriptions.rotate(context, key, overlap=not now), as_json)


def _row(one: "Subscriber", waiting: int) -> list[Cell]:
    status = "failing" if one.status == "active" and one.failing_since else one.status
    names = "\n".join(filter(None, (one.id, one.name, "(config file)" if one.declared else None)))
    count = "" if one.is_daily else str(waiting)
    return [
        names,
        f"{one.channel} {one.target}",
        one.gets,
        (status, _STATUS_STYLES.get(status, "dim")),
        count,
    ]


def _print(verb: str, one: "Subscriber", as_json: bool, more: str = "") -> None:
    if as_json:
        print_json(one.model_dump(mode="json"))
    else:
        say(f"{verb} {one.label}. {more}".strip())


def _print_with_secret(verb: str, added: "Added", as_json: bool) -> None:
    one = added.subscriber
    if as_json:
        print_json({"id": one.id, "secret": added.secret} | one.model_dump(mode="json"))
    else:
        _print(verb, one, as_json, f"It gets: {one.gets}.")
        if added.secret:
            say("Signing secret, shown only this once: ", (added.secret, "bold"))
    if one.warning:
        say((one.warning, "yellow"), stderr=True)
