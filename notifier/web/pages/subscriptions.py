"""Adding and managing subscribers."""

from typing import Any, Literal

from fastapi import APIRouter, Request, Response

from notifier.channels.registry import all_channels, names_with
from notifier.delivery import subscriptions
from notifier.delivery.backlog import backlog
from notifier.delivery.deliveries import list_attempts
from notifier.delivery.subscriptions.rows import Subscriber
from notifier.errors import InputError
from notifier.web.api.subscriptions import send_test
from notifier.web.app_state import TheState, state_of
from notifier.web.pages.forms import NO_FIELDS, Fields, Posted, filter_in
from notifier.web.problems import status_of
from notifier.web.rendering import page, redirect

router = APIRouter(prefix="/subscriptions")
_ATTEMPTS = 20
_SWITCHES = {"pause": subscriptions.pause, "resume": subscriptions.resume}


@router.get("")
def subscribers(request: Request) -> Response:
    return _list_page(request)


@router.post("")
def add(state: TheState, request: Request, form: Posted) -> Response:
    channel = form.get("channel", "")
    try:
        added = subscriptions.add(
            state.context, channel, form.get("target", ""), **_settings_in(form, channel)
        )
    except InputError as error:
        return _list_page(request, status_of(error), form, error=str(error))
    if added.secret:
        # No redirect: the secret may go neither into an address nor into a cookie.
        return _subscriber_page(request, added.subscriber.id, 201, secret=added.secret, done="added")
    return redirect(request, f"/subscriptions/{added.subscriber.id}", done="added")


@router.get("/{key}")
def subscriber(request: Request, key: str) -> Response:
    return _subscriber_page(request, key)


@router.post("/{key}")
def edit(state: TheState, request: Request, key: str, form: Posted) -> Response:
    channel = subscriptions.get(state.context, key).channel
    try:
        target = form.get("target") or None
        all_types = bool(form.get("all_types")) or None
        edited = subscriptions.edit(
            state.context, key, target=target, all_types=all_types, **_settings_in(form, channel)
        )
    except InputError as error:
        return _subscriber_page(request, key, status_of(error), error=str(error), form=form)
    state.wake()
    return redirect(request, f"/subscriptions/{edited.id}", done="saved")


@router.post("/{key}/test")
def test(state: TheState, request: Request, key: str) -> Response:
    delivered = send_test(state, key).delivered
    return redirect(request, f"/subscriptions/{key}", done="tested" if delivered else "test-failed")


@router.post("/{key}/rotate-secret")
def rotate(state: TheState, request: Request, key: str) -> Response:
    return _subscriber_page(
        request, key, secret=subscriptions.rotate(state.context, key).secret, done="rotated"
    )


@router.post("/{key}/remove")
def remove(state: TheState, request: Request, key: str) -> Response:
    subscriptions.remove(state.context, key)
    return redirect(request, "/subscriptions", done="removed")


@router.post("/{key}/{action}")
def switch(state: TheState, request: Request, key: str, action: Literal["pause", "resume"]) -> Response:
    _SWITCHES[action](state.context, key)
    state.wake()
    return redirect(request, f"/subscriptions/{key}", done=action)


def _settings_in(form: Fields, channel: str) -> dict[str, Any]:
    """The form sends the digest's fields even where they are hidden."""
    digest = (
        {name: form.get(name) or None for name in ("digest_at", "timezone")}
        if channel in names_with("day")
        else {}
    )
    return {"name": form.get("name", ""), "filter": filter_in(form), **digest}


def _as_form(one: Subscriber) -> Fields:
    wanted = one.filter
    texts = {
        "name": one.name,
        "digest_at": one.digest_at,
        "timezone": one.timezone,
        "products": ", ".join(wanted.products),
        "groups": ", ".join(wanted.groups),
        "min_severity": wanted.min_severity,
    }
    ticked = [(name, value) for name in ("tables", "fields", "types") for value in getattr(wanted, name)]
    return Fields([*((name, text or "") for name, text in texts.items()), *ticked])


def _list_page(request: Request, status: int = 200, form: Fields = NO_FIELDS, **values: Any) -> Response:
    context = state_of(request).context
    values |= {"subscribers": subscriptions.list_all(context), "waiting": backlog(context).waiting}
    return page(request, "subscriptions.html", status, form=form, channels=all_channels(), **values)


def _subscriber_page(request: Request, key: str, status: int = 200, **values: Any) -> Response:
    context = state_of(request).context
    one = subscriptions.get(context, key)
    usual = {
        "one": one,
        "form": _as_form(one),
        "attempts": list_attempts(context, subscription=one.id, limit=_ATTEMPTS),
        "waiting": backlog(context).waiting.get(one.id, 0),
        "overlap": context.settings.delivery.secret_overlap_hours,
    }
    return page(request, "subscription.html", status, **usual | values)
