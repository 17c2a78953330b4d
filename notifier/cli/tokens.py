"""`notifier tokens …` and `notifier feeds …`"""

from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli import filter_options as options
from notifier.cli.common import JsonFlag, open_context
from notifier.cli.output import print_json, print_table, say
from notifier.errors import InputError

if TYPE_CHECKING:
    from notifier.store.access import Kind
    from notifier.store.models.web import Token

tokens = typer.Typer(no_args_is_help=True, help="Manage who may use the pages and the API.")
feeds = typer.Typer(no_args_is_help=True, help="Manage links to the calendar and the Atom feed.")
app = typer.Typer()
app.add_typer(tokens, name="tokens", rich_help_panel="Web")
app.add_typer(feeds, name="feeds", rich_help_panel="Web")

Name = Annotated[str, typer.Argument(help="Whom or what it is for.")]
Id = Annotated[str, typer.Argument(metavar="ID", help="As `list` shows it.")]


@tokens.command("add")
def add_token(
    name: Name,
    read_only: Annotated[bool, typer.Option("--read-only", help="It can look, and change nothing.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Make a token, and show it once."""
    from notifier.store import access

    with open_context() as context, context.database.write() as session:
        token, secret = access.create(session, "read" if read_only else "full", name, context.clock())
    if as_json:
        print_json(_json(token) | {"token": secret})
    else:
        say(f"Made {token.id} with {token.kind} access. The token is shown only once:\n")
        say((f"    {secret}", "bold"))


@tokens.command("list")
def list_tokens(as_json: JsonFlag = False) -> None:
    """List the tokens, and say which get only an earlier version's events."""
    from notifier.specs.releases import is_held_back
    from notifier.store import access

    with open_context() as context, context.database.read() as session:
        stored, configured = access.live(session, access.TOKENS), access.release_of(session, None)
    _list(stored, as_json, "No tokens. Make one with: notifier tokens add NAME")
    if as_json:
        return
    # This shell need not have the service's settings, so the configured token may exist unseen.
    if is_held_back(configured):
        say(f"The token in the settings, if there is one, gets the events of version {configured}.")
        say(f"To give it all: notifier tokens edit {access.CONFIGURED_ID} --all-types")
    if any(is_held_back(token.release) for token in stored):
        say("To give a listed token all events: notifier tokens edit ID --all-types")


@tokens.command("edit")
def edit_token(
    token_id: Annotated[
        str,
        typer.Argument(metavar="ID", help="As `list` shows it, or `configured` for that in the settings."),
    ],
    all_types: Annotated[
        bool, typer.Option("--all-types", help="Give it all that a new token gets.")
    ] = False,
    release: Annotated[
        str | None, typer.Option(metavar="VERSION", help="Give it the events of this version, such as 0.1.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Change which events the API gives to a token. The pages show all of them anyway."""
    from notifier.specs.releases import latest
    from notifier.store import access

    if all_types == (release is not None):
        raise InputError("Give either --all-types or --release.")
    with open_context() as context, context.database.write() as session:
        token = access.set_release(session, token_id, latest() if release is None else release)
    if as_json:
        print_json({"id": token.id, "release": token.release})
    else:
        say(f"Changed {token.id}. It gets {_events_of(token.release)}.")


@tokens.command("revoke")
def revoke_token(token_id: Id, as_json: JsonFlag = False) -> None:
    """Revoke a token, and end its log-ins."""
    _revoke(("full", "read"), token_id, as_json)


@feeds.command("add")
def add_feed(
    name: Name,
    products: options.Products = None,
    products_file: options.ProductsFile = None,
    groups: options.Groups = None,
    tables: options.Tables = None,
    fields: options.Fields = None,
    types: options.Types = None,
    min_severity: options.MinSeverity = None,
    as_json: JsonFlag = False,
) -> None:
    """Make a link to the calendar and the Atom feed, and show it once."""
    from notifier.delivery.filters import Filter
    from notifier.store import access
    from notifier.web.addresses import feed_urls, local_url

    wanted = Filter.of(
        **options.given_criteria(products, products_file, groups, tables, fields, types, min_severity)
    )
    with open_context() as context, context.database.write() as session:
        link, secret = access.create(session, "feed", name, context.clock(), wanted.stored())
    web = context.settings.web
    urls = feed_urls(web.public_url or local_url(web.host, web.port), secret)
    if as_json:
        print_json(_json(link) | urls)
    else:
        say(f"Made {link.id} for {wanted.describe()}. The addresses are shown only once:\n")
        say("    Calendar  ", (urls["calendar_url"], "bold"))
        say("    Atom      ", (urls["atom_url"], "bold"))


@feeds.command("list")
def list_feeds(as_json: JsonFlag = False) -> None:
    """List the feed links."""
    from notifier.store import access

    with open_context() as context, context.database.read() as session:
        links = access.live(session, access.FEEDS)
    _list(links, as_json, "No feed links. Make one with: notifier feeds add NAME")


@feeds.command("revoke")
def revoke_feed(link_id: Id, as_json: JsonFlag = False) -> None:
    """Revoke a feed link."""
    _revoke(("feed",), link_id, as_json)


def _list(stored: list["Token"], as_json: bool, nothing: str) -> None:
    if as_json:
        for token in stored:
            print_json(_json(token))
    elif stored:
        rows = ((token.id, token.name, _access(token), f"{token.created_at:%Y-%m-%d}") for token in stored)
        print_table(("ID", "Name", "Access", "Made"), rows)
    else:
        say(nothing)


def _revoke(kinds: tuple["Kind", ...], token_id: str, as_json: bool) -> None:
    from notifier.store import access

    with open_context() as context, context.database.write() as session:
        token = access.revoke(session, kinds, token_id, context.clock())
    if as_json:
        print_json(_json(token))
    else:
        say(f"Revoked {token.id} ({token.name}).")


def _access(token: "Token") -> str:
    from notifier.delivery.filters import Filter

    if token.kind == "feed":
        return Filter(**token.filter).describe()
    return f"{token.kind}, {_events_of(token.release)}"


def _events_of(release: str) -> str:
    from notifier.specs.releases import is_held_back

    return f"the events of version {release}" if is_held_back(release) else "all events"


def _json(token: "Token") -> dict[str, object]:
    return token.model_dump(mode="json", exclude={"digest", "release" if token.kind == "feed" else "filter"})
