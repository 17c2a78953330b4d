"""Which new link corrects which known file.

A wrong pair would retract true events, so links that could be paired in several ways are not paired.
"""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from notifier.eurex.links import Download, file_name
from notifier.store.models.polling import SiteFile

Known = TypeVar("Known", SiteFile, Download)

_CORRECTION = re.compile(
    r"(?<![a-z])(?:update[ds]?|corr(?:ected|ection)?|revised|reissued?|v\d|version ?\d)(?![a-z])"
)
_Naming = Callable[[str, str], str]
"""From a file's name and its link's text to what stays the same when it is reissued."""


def corrected_by(known: Sequence[Known], linked: Sequence[Download], *, same_place: bool) -> dict[str, Known]:
    """The known file that each link under a new blob ID corrects.

    With `same_place`, all belong to one circular, so a single file exchanged for another is a correction too.
    """
    known_blobs, linked_blobs = {file.blob for file in known}, {link.blob for link in linked}
    fresh = [link for link in linked if link.blob not in known_blobs]
    gone = [file for file in known if file.blob not in linked_blobs]
    paired: dict[str, Known] = {}
    namings = [_by_name, _by_name_stem]
    if same_place:
        namings += [_by_title_stem, _by_extension]
    for naming in namings:
        paired |= _matched(*_unpaired(fresh, gone, paired), naming)
    if same_place:  # The old version can stay on the page beside the corrected one.
        corrections = [link for link in fresh if _CORRECTION.search(f"{link.name} {link.title}".lower())]
        for naming in (_by_name_stem, _by_title_stem):
            paired |= _matched(*_unpaired(corrections, known, paired), naming)
    return paired


def _by_name(name: str, title: str) -> str:
    return name


def _by_name_stem(name: str, title: str) -> str:
    return _stem(name)


def _by_title_stem(name: str, title: str) -> str:
    return _stem(title)


def _by_extension(name: str, title: str) -> str:
    return name.rpartition(".")[2].lower()


def _unpaired(
    links: Sequence[Download], files: Sequence[Known], paired: dict[str, Known]
) -> tuple[list[Download], list[Known]]:
    taken = {file.blob for file in paired.values()}
    return [link for link in links if link.blob not in paired], [f for f in files if f.blob not in taken]


def _matched(links: Sequence[Download], files: Sequence[Known], naming: _Naming) -> dict[str, Known]:
    """By a link's blob ID, the file that it alone shares its naming with."""
    new = [naming(link.name, link.title) for link in links]
    old = [naming(file_name(file.path), file.title) for file in files]
    return {
        link.blob: files[old.index(name)]
        for link, name in zip(links, new, strict=True)
        if new.count(name) == old.count(name) == 1
    }


def _stem(text: str) -> str:
    """Its letters and digits, without words such as "corrected" or "v2"."""
    return re.sub(r"[\W_]", "", _CORRECTION.sub("", text.lower()))
