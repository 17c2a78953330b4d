"""Paging by cursor: `after` is the ID of the last entry seen."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, Field

from notifier.errors import InputError, NotFoundError
from notifier.web.inputs import Parameters

T = TypeVar("T")
Cursor = TypeVar("Cursor")


class Answer(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, defer_build=True)


class Paging(Parameters):
    after: str | None = None
    """The ID of the last entry seen."""
    limit: int = Field(default=100, ge=1, le=10_000)


def split(found: list[T], limit: int, cursor: Callable[[T], Cursor]) -> tuple[list[T], Cursor | None]:
    """`found` is asked for with one more than `limit`. Gives the page, and `after` for the next if any."""
    return found[:limit], cursor(found[limit - 1]) if len(found) > limit else None


@contextmanager
def naming_the_cursor() -> Iterator[None]:
    try:
        yield
    except NotFoundError as error:
        raise InputError(f"after: {error}") from None
