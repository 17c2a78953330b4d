"""The XML parts of a Word file, and the few ways in which they are looked into."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from docx.opc.part import Part, XmlPart
from docx.oxml.parser import parse_xml
from docx.package import Package

from notifier.errors import InputError

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_OFF = ("0", "false", "off", "none")
_WRAPPERS = {W + name for name in ("sdt", "sdtContent", "customXml")}
_WANTED = ("styles", "numbering", "settings", "footnotes", "endnotes", "header", "footer")


@dataclass(frozen=True)
class Parts:
    body: "Element"
    by_kind: dict[str, "Element"]
    """Styles, numbering, settings, footnotes and endnotes, as far as the file has them."""
    by_id: dict[str, "Element"]
    """A section names its headers and footers by ID."""


def open_parts(data: bytes, name: str) -> Parts:
    try:
        main = Package.open(io.BytesIO(data)).main_document_part
        related = [
            (kind, key, _root(relation.target_part))
            for key, relation in main.rels.items()
            if (kind := relation.reltype.rpartition("/")[2]) in _WANTED and not relation.is_external
        ]
        body = _root(main).find(W + "body")
    except Exception as error:  # python-docx passes on whatever a damaged part makes it meet.
        raise InputError(
            f"{name}: the Word file is damaged or saved as Strict Open XML ({str(error)[:100]})"
        ) from None
    if body is None:
        raise InputError(f"{name}: the Word file is damaged; it has no body")
    return Parts(body, {kind: root for kind, _, root in related}, {key: root for _, key, root in related})


def child(element: "Element | None", *path: str) -> "Element | None":
    for name in path:
        element = None if element is None else next((each for each in element if each.tag == W + name), None)
    return element


def children(element: "Element | None", name: str) -> Iterator["Element"]:
    """The children of this name, also those inside content controls, which can hold whole rows and cells."""
    if element is None:
        return
    for each in element:
        if each.tag == W + name:
            yield each
        elif each.tag in _WRAPPERS:
            yield from children(each, name)


def value(element: "Element | None", *path: str) -> str | None:
    """The value at this path: the empty text for an element without one, and None if there is no element."""
    holder = child(element, *path)
    return None if holder is None else holder.get(W + "val", "")


def is_on(setting: str | None) -> bool:
    return setting is not None and setting not in _OFF


def whole(text: str | None, otherwise: int) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 10 else otherwise


def _root(part: Part) -> "Element":
    return cast("Element", part.element if isinstance(part, XmlPart) else parse_xml(part.blob))
