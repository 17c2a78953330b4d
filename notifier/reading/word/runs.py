"""A paragraph's XML as stretches of visible text."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from notifier.reading.layout.shapes import Ink
from notifier.reading.layout.superscripts import as_reference
from notifier.reading.word.parts import W, is_on, value, whole
from notifier.reading.word.story import Stretch, tracked_within
from notifier.reading.word.styles import Format, Styles

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

TRACKED = {"ins": Ink.INSERTED, "moveTo": Ink.INSERTED, "del": Ink.DELETED, "moveFrom": Ink.DELETED}
_SIGNS = {"tab": "\t", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOLS = {"F02A": "*", "F02D": "-", "F0B1": "±", "F0BC": "…", "F0A3": "≤", "F0B3": "≥", "F025": "%"}
_PLAIN = str.maketrans({"\u00ad": "", "\u200b": "", "\u200c": "", "\ufeff": "", "\u2011": "-", "\n": " "})
_NOT_SHOWN = ("pPr", "rPr", "sdtPr", "sdtEndPr", "Fallback")
_LINK_FIELDS = ("HYPERLINK", "REF", "PAGEREF", "NOTEREF")
_FIGURE = 20_000 * 12_700**2
"""A smaller picture is a logo or a signature. A point is 12,700 of Word's units."""


@dataclass
class Runs:
    """Reads paragraph after paragraph, and keeps what runs on between them."""

    styles: Styles
    has_laid_out_pages: bool
    """Word has noted where its pages ended. Otherwise only the breaks that were typed are known."""
    page: int = 1
    notes: list[tuple[str, str, Stretch]] = field(default_factory=list)
    """Footnotes and endnotes that were referred to and are not yet placed: kind, ID and sign."""
    text_boxes: list[tuple["Element", Ink]] = field(default_factory=list)
    pictures: list[int] = field(default_factory=list)
    """The page of each picture or embedded file."""
    _notes_so_far: int = 0
    _fields: list[str] = field(default_factory=list)
    """The codes of the fields that are open."""

    def read(
        self, parent: "Element", tracked: Ink, style: str | None, *, link: bool = False
    ) -> Iterator[Stretch]:
        for element in parent:
            name = name_of(element)
            if name == "r":
                yield from self._run(element, tracked, style, link=link)
            elif name not in _NOT_SHOWN and not is_placeholder(element):
                within = tracked_within(tracked, TRACKED.get(name, Ink.PLAIN))
                is_link = link or name == "hyperlink" or _is_link(element.get(W + "instr", ""))
                yield from self.read(element, within, style, link=is_link)

    def _run(self, run: "Element", tracked: Ink, style: str | None, *, link: bool) -> Iterator[Stretch]:
        look = self.styles.format_of(run, style)
        is_shown = tracked is not Ink.BOTH and not is_on(look.get("vanish"))
        for element in run:
            self._follow(element)
            if is_shown and (text := self._text(element, look, tracked)):
                underlined = is_on(look.get("u")) and not (link or any(map(_is_link, self._fields)))
                struck = is_on(look.get("strike")) or is_on(look.get("dstrike"))
                yield Stretch(text, tracked, underlined, struck, look.get("color", "").upper() == "FFFFFF")

    def _follow(self, element: "Element") -> None:
        name = name_of(element)
        if name == "fldChar":
            step = element.get(W + "fldCharType")
            self._fields = (
                [*self._fields, ""] if step == "begin" else self._fields[: -1 if step == "end" else None]
            )
        elif name in ("instrText", "delInstrText") and self._fields:
            self._fields[-1] += element.text or ""
        elif self.has_laid_out_pages:
            self.page += name == "lastRenderedPageBreak"
        else:
            self.page += name == "br" and element.get(W + "type") == "page"

    def _text(self, element: "Element", look: Format, tracked: Ink) -> str:
        name = name_of(element)
        if name in ("t", "delText"):
            text = (element.text or "").translate(_PLAIN)
            text = text.upper() if is_on(look.get("caps")) else text
            is_raised = look.get("vertAlign") == "superscript" or whole(look.get("position"), 0) > 3
            return as_reference(text) if is_raised else text
        if name in ("footnoteReference", "endnoteReference"):
            return self._note_sign(element, name.removesuffix("Reference"), tracked)
        if name in ("drawing", "pict", "object", "AlternateContent"):
            self._look_into(element, tracked)
        if name == "sym":
            return _SYMBOLS.get(element.get(W + "char", "").upper(), "•")
        return _SIGNS.get(name, "")

    def _note_sign(self, reference: "Element", kind: str, tracked: Ink) -> str:
        """A sign that the author chose, such as an asterisk, is typed in the text and in the note."""
        sign = ""
        if not is_on(reference.get(W + "customMarkFollows")):
            self._notes_so_far += 1
            sign = as_reference(str(self._notes_so_far))
        self.notes.append((kind, reference.get(W + "id", ""), Stretch(sign, tracked)))
        return sign

    def _look_into(self, shape: "Element", tracked: Ink) -> None:
        boxes = list(_text_boxes(shape))
        self.text_boxes += [(box, tracked) for box in boxes]
        sizes = (each for each in shape.iter() if name_of(each) == "extent")
        is_large = any(whole(size.get("cx"), 0) * whole(size.get("cy"), 0) > _FIGURE for size in sizes)
        if not boxes and (is_large or name_of(shape) == "object"):
            self.pictures.append(self.page)


def name_of(element: "Element") -> str:
    return str(element.tag).rpartition("}")[2]


def is_placeholder(element: "Element") -> bool:
    """Whether it is an empty content control, which shows a prompt such as "Click to enter text"."""
    return element.tag == W + "sdt" and is_on(value(element, "sdtPr", "showingPlcHdr"))


def _is_link(code: str) -> bool:
    return code.lstrip().upper().startswith(_LINK_FIELDS)


def _text_boxes(shape: "Element") -> Iterator["Element"]:
    """Word stores each twice, the second time as a fallback for older programs."""
    for element in shape:
        if name_of(element) == "txbxContent":
            yield element
        elif name_of(element) != "Fallback":
            yield from _text_boxes(element)
