"""The record of each product."""

from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse
from pydantic import Field

from notifier.errors import NotFoundError
from notifier.reading.spreadsheet import XLSX
from notifier.specs.record.model import State
from notifier.use_cases import products, record_export
from notifier.web.api.paging import Answer, Paging, split
from notifier.web.api.specs import FILES
from notifier.web.app_state import TheState
from notifier.web.directory import ProductSearch
from notifier.web.inputs import Day, Parameters, TableKey

router = APIRouter(prefix="/products", tags=["products"])


class ProductQuery(Parameters):
    as_of: Day | None = None
    """By default today."""


class ProductListQuery(ProductQuery, Paging):
    q: str = Field(default="", max_length=200)
    """Words, or their beginnings, in the ID, the name or the group; or whatever finds a single product."""
    table: TableKey | None = None
    """Only the products that this table has."""
    format: Literal["json", "csv", "xlsx"] = "json"
    """A file has all that match, whatever `after` and `limit` are."""


class _Evidenced(Answer):
    state: State
    circular: str | None
    event: str | None
    """The event that tells of it. Null for a baseline."""
    table: str | None
    doubt: str | None = None
    """A sentence, where it cannot be relied on."""
    review: str | None = None
    """The open review that has raised the doubt."""


class Term(_Evidenced):
    value: str
    since: date | None
    """The first day of the value's unbroken run. Null where the change has no known date."""


class PendingChange(_Evidenced):
    field: str
    """Also `product_id`, or `listed` with "yes" or "no"."""
    old: str | None
    new: str | None
    """Null where the value is deleted, or a review has yet to settle it."""
    effective_date: date | None
    """Null where it is unknown."""


class Product(Answer):
    product_id: str | None
    """Null for a class of Annex E."""
    name: str | None
    listed: bool
    as_of: date
    terms: dict[str, Term]
    pending: list[PendingChange]
    remarks: list[str]
    listing: Term | None
    """"yes" or "no", with its day and source. Null before the product is first known."""
    tables: list[str]


class ProductPage(Answer):
    as_of: date
    products: list[Product]
    next: str | None


@router.get("", response_model=ProductPage, responses=FILES)
def list_products(state: TheState, query: Annotated[ProductListQuery, Query()]) -> Response:
    """The records on a day, by ID. Those of delisted and coming products have `listed` false."""
    day = query.as_of or state.context.today()
    search = ProductSearch(day, query.table, query.q)
    if query.format == "json":
        records = state.directory.records(search, query.after, query.limit + 1)
        page, cursor = split(records, query.limit, products.key_of)
        described = [record.to_json() for record in page]
        return JSONResponse({"as_of": day.isoformat(), "products": described, "next": cursor})

    records = state.directory.records(search)
    headers = {"Content-Disposition": f'attachment; filename="products-{day}.{query.format}"'}
    if query.format == "xlsx":
        return Response(record_export.as_workbook(records), media_type=XLSX, headers=headers)
    return Response(record_export.as_csv(records), media_type="text/csv", headers=headers)


@router.get("/{product:path}", response_model=Product)
def get_product(state: TheState, product: str, query: Annotated[ProductQuery, Query()]) -> Response:
    """One record, by a present, former or pending ID, an ISIN, a vendor's code or a name.

    What stands for several products, as a share's ISIN can, is refused. `q` of the list gives them all.
    """
    record = products.only_record(state.context, product, query.as_of)
    if record is None:
        raise NotFoundError(products.unknown_text(product))
    return JSONResponse(record.to_json())
