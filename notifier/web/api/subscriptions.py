"""Subscribers. In the paths, a subscription's name can stand for its ID."""

from typing import Self

from fastapi import APIRouter
from pydantic import StrictBool

from notifier.channel_names import ChannelName
from notifier.channels.errors import SendError
from notifier.delivery import subscriptions
from notifier.delivery.filters import Filter
from notifier.delivery.subscriptions.rows import Added, Subscriber
from notifier.web.api.paging import Answer
from notifier.web.api.programs import TheProgram
from notifier.web.app_state import TheState
from notifier.web.inputs import Body, Text

router = APIRouter(prefix="/subscriptions", tags=["subscriptions"])


class _Optional(Body):
    name: Text | None = None
    filter: Filter | None = None
    digest_at: Text | None = None
    """For email, the time of the digest, such as 07:00."""
    timezone: Text | None = None
    """For email, the zone of that time, such as Europe/Berlin."""


class NewSubscription(_Optional):
    channel: ChannelName
    target: Text
    """A URL, a Slack channel or a mail address."""


class Edit(_Optional):
    """What is left out stays as it is. A filter replaces the old one whole."""

    target: Text | None = None
    all_types: StrictBool | None = None
    """True gives a webhook that an earlier version stored all that a new one gets."""
    release: Text | None = None
    """The version whose events a webhook is to get, such as 0.3."""


class Rotation(Body):
    overlap: StrictBool = True
    """The old secret signs beside the new one for a while. Turn this off after a leak."""


class WithSecret(Subscriber):
    secret: str | None
    """A webhook's signing secret. It is shown only in this answer."""

    @classmethod
    def of(cls, added: Added) -> Self:
        return cls(**dict(added.subscriber), secret=added.secret)


class Subscribers(Answer):
    subscriptions: list[Subscriber]


class Trial(Answer):
    delivered: bool
    error: str | None


@router.get("")
def list_subscriptions(state: TheState) -> Subscribers:
    return Subscribers(subscriptions=subscriptions.list_all(state.context))


@router.post("", status_code=201)
def add_subscription(state: TheState, program: TheProgram, new: NewSubscription) -> WithSecret:
    """Without a filter it gets every event from now on. A webhook gets no later kinds than the token does."""
    return WithSecret.of(subscriptions.add(state.context, **dict(new), added_by=program.release))


@router.get("/{subscription}")
def get_subscription(state: TheState, subscription: str) -> Subscriber:
    return subscriptions.get(state.context, subscription)


@router.patch("/{subscription}")
def edit_subscription(state: TheState, subscription: str, edit: Edit) -> Subscriber:
    edited = subscriptions.edit(state.context, subscription, **dict(edit))
    state.wake()
    return edited


@router.delete("/{subscription}", status_code=204)
def remove_subscription(state: TheState, subscription: str) -> None:
    """With its queue and its attempts."""
    subscriptions.remove(state.context, subscription)


@router.post("/{subscription}/pause")
def pause_subscription(state: TheState, subscription: str) -> Subscriber:
    """Events are kept, and sent on resuming."""
    return subscriptions.pause(state.context, subscription)


@router.post("/{subscription}/resume")
def resume_subscription(state: TheState, subscription: str) -> Subscriber:
    """Also enables a disabled subscriber."""
    resumed = subscriptions.resume(state.context, subscription)
    state.wake()
    return resumed


@router.post("/{subscription}/rotate-secret")
def rotate_secret(state: TheState, subscription: str, rotation: Rotation | None = None) -> WithSecret:
    overlap = (rotation or Rotation()).overlap
    return WithSecret.of(subscriptions.rotate(state.context, subscription, overlap=overlap))


@router.post("/{subscription}/test")
def send_test(state: TheState, subscription: str) -> Trial:
    """Sends a test message now. A receiver's refusal is a result, not an error of this request."""
    try:
        subscriptions.send_test(state.context, subscription)
    except SendError as error:
        return Trial(delivered=False, error=str(error))
    return Trial(delivered=True, error=None)
