"""The stored specs and their history."""

from datetime import date
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse

from notifier.errors import NotFoundError
from notifier.reading.spreadsheet import XLSX, write_specs, write_specs_workbook
from notifier.specs.events import Change
from notifier.specs.timeline import Action
from notifier.use_cases import catalogue, products
from notifier.web.api.paging import Answer
from notifier.web.app_state import TheState
from notifier.web.directory import ProductSearch
from notifier.web.inputs import Day, PageQuery, Parameters, TableKey

router = APIRouter(prefix="/specs", tags=["specs"])
FILES: dict[int | str, dict[str, Any]] = {200: {"content": {"text/csv": {}, XLSX: {}}}}


class SpecQuery(Parameters):
    as_of: Day | None = None
    """By default today."""
    table: TableKey | None = None
    format: Literal["json", "csv", "xlsx"] = "json"


class SpecSearch(SpecQuery):
    product: str | None = None
    """A product ID, also a weekly or pending one, an ISIN, a vendor's code, a name or a product class."""
    q: str = ""
    """Without `product`: words, or their beginnings, in the ID, the name or the group."""


class Spec(Answer):
    table: str
    product_id: str | None
    values: dict[str, str]


class Specs(Answer):
    as_of: date
    specs: list[Spec]


class Step(Spec):
    effective_date: date
    action: Action
    changes: dict[str, Change]
    source: dict[str, str | None]
    undated: bool = False
    """`effective_date` is only the day on which its document was found."""
    doubt: str | None = None
    """A sentence, where the step cannot be relied on."""
    review: str | None = None


class History(Answer):
    history: list[Step]


class HistoryQuery(PageQuery):
    as_of: Day | None = None
    """Where several products have had the ID, the day on which it means the wanted one. Today by default."""


@router.get("", response_model=Specs, responses=FILES)
def list_specs(state: TheState, query: Annotated[SpecSearch, Query()]) -> Response:
    """The specs in force on a day. CSV and xlsx are safe in a spreadsheet, and can be imported again."""
    day = query.as_of or state.context.today()
    found = (
        catalogue.specs(state.context, query.product, day, query.table)
        if query.product
        else state.directory.specs(ProductSearch(day, query.table, query.q))
    )
    rows = [(spec.table, spec.product_id, spec.values) for spec in found]
    headers = {"Content-Disposition": f'attachment; filename="specs-{day}.{query.format}"'}
    if query.format == "xlsx":
        return Response(write_specs_workbook(rows), media_type=XLSX, headers=headers)
    if query.format == "csv":
        return Response(write_specs(rows), media_type="text/csv", headers=headers)
    specs = [{"table": table, "product_id": product, "values": values} for table, product, values in rows]
    return JSONResponse({"as_of": day.isoformat(), "specs": specs})


@router.get("/{product:path}/history", response_model=History)
def get_history(state: TheState, product: str, query: Annotated[HistoryQuery, Query()]) -> Response:
    """Oldest first, pending changes included, under every ID that the product has had."""
    if entries := catalogue.history(state.context, product, query.as_of):
        return JSONResponse({"history": [entry.to_json() for entry in entries]})
    raise NotFoundError(products.unknown_text(product))


@router.get("/{product:path}", response_model=Specs, responses=FILES)
def get_specs(state: TheState, product: str, query: Annotated[SpecQuery, Query()]) -> Response:
    """One product's specs on a day. They are empty on a day when it was not listed."""
    if not catalogue.history(state.context, product):
        raise NotFoundError(products.unknown_text(product))
    return list_specs(state, SpecSearch(product=product, **query.model_dump()))
