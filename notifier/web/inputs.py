"""Types of parameters that the API and the pages share."""

import re
from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any, Literal

from fastapi import Request
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from notifier.errors import InputError
from notifier.specs.events import EventType, Severity
from notifier.specs.product_list.table import ALL_LABELS, ALL_TABLES
from notifier.store.search import Search

_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")
_REFUSAL = "holds a character that is not text"
LARGEST_ID = 2**31 - 1


def _storable(text: str) -> str:
    if _UNSTORABLE.search(text):
        raise ValueError(_REFUSAL)
    return text


def _day(value: Any) -> Any:
    """Pydantic alone would take a number for seconds since 1970."""
    if isinstance(value, str) and not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError("must be a date like 2027-01-11")
    return value


def _split(values: Any) -> Any:
    if isinstance(values, list) and all(isinstance(value, str) for value in values):
        return [word for value in values for word in re.split(r"[\s,]+", value) if word]
    return values


Text = Annotated[str, Field(max_length=2000), AfterValidator(_storable)]
Day = Annotated[date, BeforeValidator(_day)]
Number = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Several = BeforeValidator(_split)
"""Lets a list be given as a repeated parameter, or with commas."""
if TYPE_CHECKING:
    TableKey = str
    FieldKey = str
else:
    TableKey, FieldKey = Literal[tuple(ALL_TABLES)], Literal[tuple(ALL_LABELS)]


def check_storable(parameters: Iterable[tuple[str, str]]) -> None:
    """PostgreSQL fails on a NUL, even in a comparison."""
    for name, value in parameters:
        if _UNSTORABLE.search(value):
            raise InputError(f"{name[:60]}: {_REFUSAL}.")


async def refuse_unstorable(request: Request) -> None:
    check_storable((*request.path_params.items(), *request.query_params.multi_items()))


class Body(BaseModel):
    # A mistyped filter that passed unnoticed would let everything through.
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class Parameters(Body):
    """A query or a form, where an empty parameter counts as not given."""

    @model_validator(mode="before")
    @classmethod
    def _without_empty(cls, given: Any) -> Any:
        return (
            {name: value for name, value in given.items() if value != ""}
            if isinstance(given, dict)
            else given
        )


class PageQuery(Parameters):
    # Mail programs and chats add parameters of their own to links.
    model_config = ConfigDict(extra="ignore")


class EventFilter(Parameters):
    q: str = Field(default="", max_length=200)
    """Words, or their beginnings, in IDs, names, clauses and circular numbers."""
    product: Annotated[list[str], Several] = Field(default=[], max_length=5000)
    """Product IDs. ROG2 also finds the family ROG1/2/4/5."""
    group: Annotated[list[str], Several] = Field(default=[], max_length=500)
    table: Annotated[list[TableKey], Several] = []
    field: Annotated[list[FieldKey], Several] = []
    """The field is changed, or in doubt."""
    type: Annotated[list[EventType], Several] = []
    min_severity: Severity = "low"
    effective_from: Day | None = None
    effective_to: Day | None = None
    circular: str | None = None
    """Its number, such as 105/26."""
    document: str | None = Field(default=None, pattern="^[0-9a-fA-F]{64}$")
    """The SHA-256 of an archived document."""
    standing: bool = False
    """Leaves out events that have been retracted."""
    handled: bool | None = None
    """`false` gives what is left to do, `true` what has a done mark."""
    take_back: bool = False
    """Only what is left to undo: the unmarked retractions of handled changes."""

    def search(self) -> Search:
        return Search(
            text=self.q,
            products=self.product,
            groups=self.group,
            tables=self.table,
            fields=self.field,
            types=list(self.type),
            min_severity=self.min_severity,
            effective_from=self.effective_from,
            effective_to=self.effective_to,
            circular=self.circular,
            document=self.document,
            standing_only=self.standing,
            handled=self.handled,
            to_take_back=self.take_back,
        )
