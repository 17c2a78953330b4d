"""The style sheet, the script and the icon."""

from importlib.resources import files

from fastapi import APIRouter, HTTPException, Response

router = APIRouter()
_TYPES = {"style.css": "text/css", "pages.js": "text/javascript", "icon.svg": "image/svg+xml"}


@router.get("/static/{name}")
def static_file(name: str) -> Response:
    if name not in _TYPES:
        raise HTTPException(404)
    content = files("notifier.web").joinpath("static", name).read_bytes()
    return Response(content, media_type=_TYPES[name], headers={"Cache-Control": "max-age=3600"})


@router.get("/favicon.ico")
def favicon() -> Response:
    """Browsers ask for it beside a PDF or JSON, which cannot name an icon."""
    return static_file("icon.svg")
