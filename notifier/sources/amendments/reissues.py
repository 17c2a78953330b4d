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


def pairs(known: Sequence[Known], linked: Sequence[Download], *, same_place: bool) -> dict[str, Known]:
    """The known file that each link under a new blob ID corrects.

    With `same_place`, all belong to one circular, so a single file exchanged for another is a correction too.
    """
    known_blobs, linked_blobs = {file.blob for file in known}, {link.blob for link in linked}
    fresh = [link for link in linked if link.blob not in known_blobs]
    gone = [file for file in known if file.blob not in linked_blobs]
    found: dict[str, Known] = {}
    namings: list[_Naming] = [lambda name, _: name, lambda name, _: _stem(name)]
    if same_place:
        namings += [lambda _, title: _stem(title), lambda name, _: name.rpartition(".")[2].lower()]
    for naming in namings:
        found |= _matched(*_unpaired(fresh, gone, found), naming)
    if same_place:  # The old version can stay on the page beside the corrected one.
        corrections = [link for link in fresh if _CORRECTION.search(f"{link.name} {link.title}".lower())]
        for naming in namings[1:3]:
            found |= _matched(*_unpaired(corrections, known, found), naming)
    return found


def _unpaired(
    links: Sequence[Download], files: Sequence[Known], found: dict[str, Known]
) -> tuple[list[Download], list[Known]]:
    taken = {file.blob for file in found.values()}
    return [link for link in links if link.blob not in found], [f for f in files if f.blob not in taken]


def _matched(links: Sequence[Download], files: Sequence[Known], naming: _Naming) -> dict[str, Known]:
    new = [naming(link.name, link.title) for link in links]
    old = [naming(file_name(file.path), file.title) for file in files]
    return {
        link.blob: files[old.index(name)]
        for link, name in zip(links, new, strict=True)
        if new.count(name) == old.count(name) == 1
    }


def _stem(text: str) -> str:
    return re.sub(r"[\W_]", "", _CORRECTION.sub("", text.lower()))
