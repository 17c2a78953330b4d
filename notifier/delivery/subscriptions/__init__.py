"""Subscribers, as the command line, the web pages and the config file manage them."""

from notifier.delivery.subscriptions.declared import sync_declared
from notifier.delivery.subscriptions.manage import (
    add,
    by_unsubscribe_token,
    edit,
    get,
    list_all,
    pause,
    remove,
    resume,
    rotate,
    send_test,
    unsubscribe,
)
from notifier.delivery.subscriptions.view import Added, Subscriber

__all__ = [
    "Added",
    "Subscriber",
    "add",
    "by_unsubscribe_token",
    "edit",
    "get",
    "list_all",
    "pause",
    "remove",
    "resume",
    "rotate",
    "send_test",
    "sync_declared",
    "unsubscribe",
]
