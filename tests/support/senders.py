"""Sender processes. They are forked from one that has done the imports, so that killing many is quick."""

import logging
import multiprocessing
import threading
from contextlib import contextmanager

from notifier.delivery.sender import Dispatcher
from notifier.startup import opened


def _send(settings):
    logging.disable(logging.WARNING)
    with opened(settings) as context:
        Dispatcher(context).start()
        threading.Event().wait()


@contextmanager
def senders(count, settings):
    """They end by SIGKILL."""
    forking = multiprocessing.get_context("forkserver")
    forking.set_forkserver_preload([__name__, "notifier.delivery.sender", "notifier.startup", "psycopg"])
    processes = [forking.Process(target=_send, args=[settings], daemon=True) for _ in range(count)]
    for process in processes:
        process.start()
    try:
        yield
    finally:
        for process in processes:
            process.kill()
            process.join()
