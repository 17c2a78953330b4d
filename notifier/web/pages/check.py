"""Uploading a team's own table, and what differs in it."""

from base64 import b64encode
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response, UploadFile

from notifier.errors import InputError
from notifier.reading.spreadsheet import XLSX
from notifier.use_cases.check.export import as_workbook
from notifier.web.api.check import check_upload
from notifier.web.app_state import TheState, state_of
from notifier.web.inputs import Day
from notifier.web.problems import status_of
from notifier.web.rendering import page

router = APIRouter(prefix="/check")
_MOST_ROWS = 500


@router.get("")
def form(request: Request) -> Response:
    return _page(request)


@router.post("")
def result(
    state: TheState, request: Request, file: UploadFile, as_of: Annotated[Day | None, Form()] = None
) -> Response:
    try:
        report = check_upload(state, file, as_of)
    except InputError as error:
        return _page(request, status_of(error), error=str(error), as_of=as_of)
    # The team's file is not kept, so the spreadsheet travels in the page.
    workbook = b64encode(as_workbook(report, state.context.settings.web.public_url)).decode()
    download = f"data:{XLSX};base64,{workbook}"
    return _page(request, report=report, as_of=as_of, download=download, most=_MOST_ROWS)


def _page(request: Request, status: int = 200, **values: Any) -> Response:
    megabytes = state_of(request).context.settings.web.max_upload_mb
    return page(
        request, "check.html", status, **{"report": None, "as_of": None, "megabytes": megabytes} | values
    )
