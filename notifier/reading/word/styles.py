"""How a run of text is formatted: by itself, by its own style, or by its paragraph's."""

from typing import TYPE_CHECKING

from notifier.reading.word.parts import W, child, children, value

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

Format = dict[str, str]
"""Word's run properties by their names, such as "strike", with their values."""

_DEEPEST = 20
"""Styles can be based on one another in a circle."""


class Styles:
    def __init__(self, root: "Element | None") -> None:
        self._styles = {style.get(W + "styleId"): style for style in children(root, "style")}
        self._formats: dict[str | None, Format] = {None: {}}

    def lineage(self, key: str | None) -> list["Element"]:
        """The style, and those that it is based on."""
        styles: list[Element] = []
        while key and key in self._styles and len(styles) < _DEEPEST:
            styles.append(self._styles[key])
            key = value(styles[-1], "basedOn")
        return styles

    def format_of(self, run: "Element", paragraph_style: str | None) -> Format:
        """The run's format, with what it inherits.

        An underline that is the look of a heading or link, or a tracked change of format, is left out.
        """
        direct = _properties(child(run, "rPr"))
        inherited = {name: held for name, held in self._format(paragraph_style).items() if name != "u"}
        merged = inherited | self._format(direct.get("rStyle")) | direct
        if "rPrChange" in direct and value(run, "rPr", "rPrChange", "rPr", "u") is None:
            merged.pop("u", None)
        return merged

    def _format(self, key: str | None) -> Format:
        if key not in self._formats:
            lineage = self.lineage(key)
            merged = {
                name: held
                for style in lineage[::-1]
                for name, held in _properties(child(style, "rPr")).items()
            }
            if any("hyperlink" in (value(style, "name") or "").lower() for style in lineage):
                merged.pop("u", None)
            self._formats[key] = merged
        return self._formats[key]


def _properties(element: "Element | None") -> Format:
    if element is None:
        return {}
    return {str(each.tag).removeprefix(W): each.get(W + "val", "") for each in element}
