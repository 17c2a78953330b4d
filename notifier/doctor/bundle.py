"""A folder for a bug report: what the site sent, and nothing about the user's own systems."""

import json
import platform
import re
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from urllib.parse import urlsplit

from notifier import __version__
from notifier.doctor.memory import PassingMemory
from notifier.eurex.links import file_name
from notifier.sources.checking import Finding

_LONGEST_NAME = 100


def write_bundle(
    folder: Path, memory: PassingMemory, of_user: Sequence[Finding], of_site: Sequence[Finding]
) -> Finding:
    """Writes the fetched pages and files and report.json, and gives the finding that says so.

    Of the user's own systems only the outcome is kept: the details name hosts, accounts and people.
    """
    fetched = {url: copy.body for url, copy in memory.pages.items()} | memory.files
    names = {address: _name(number, address, memory) for number, address in enumerate(fetched, 1)}
    outcomes = [{"check": finding.check, "status": finding.status} for finding in of_user]
    report = {
        "version": __version__,
        "python": platform.python_version(),
        "system": platform.system(),
        "checks": [*outcomes, *map(asdict, of_site)],
        "files": {name: address for address, name in names.items()},
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for address, content in fetched.items():
            (folder / names[address]).write_bytes(content)
        (folder / "report.json").write_text(json.dumps(report, indent=2, ensure_ascii=False) + "\n", "utf-8")
    except OSError as error:
        return Finding("Saved", "failed", f"{folder}: {error.strerror}.", "Give --save another folder.")
    return Finding("Saved", "ok", f"{len(fetched)} pages and files, and report.json, are in {folder}.")


def _name(number: int, address: str, memory: PassingMemory) -> str:
    """The name to save under. The site chooses it, so only plain characters are kept."""
    name = re.sub(r"[^A-Za-z0-9._-]+", "-", file_name(urlsplit(address).path))[-_LONGEST_NAME:]
    is_page = address in memory.pages and not name.endswith(".txt")
    return f"{number:02}-{name}.html" if is_page else f"{number:02}-{name}"
