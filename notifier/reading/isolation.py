"""PDFium in a child process, so that a file that hangs or crashes it costs only that file."""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any, Protocol

from notifier.errors import InputError
from notifier.specs.document import Document, Place

# The child finds this very copy of the package, and nothing in the folder that the service runs in.
_START = "import sys; sys.path.append(sys.argv[1]); from notifier.reading.worker import main; main()"
_COMMAND = (sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2]))
_CROP_SECONDS = 30.0


class Reader(Protocol):
    """Gives the document in a file's bytes, or an InputError. It may give up after `seconds`."""

    def __call__(self, data: bytes, name: str, *, seconds: float = ...) -> Document: ...


def read_isolated(data: bytes, name: str, *, seconds: float = 600) -> Document:
    """`read_document`, with a hang or a crash turned into an InputError."""
    document: Document = _run("read", (data, name), name, seconds)
    return document


def crop_isolated(data: bytes, place: Place) -> bytes:
    """A PNG of that row or paragraph of a PDF, framed, with a little of what stands around it."""
    png: bytes = _run("crop", (data, place), "The document", _CROP_SECONDS)
    return png


def _run(job: str, arguments: tuple[Any, ...], name: str, seconds: float) -> Any:
    request = pickle.dumps((job, arguments, seconds))
    try:
        # In a session of its own, Ctrl-C at the terminal does not reach it and pass for a crash.
        child = subprocess.run(
            _COMMAND, input=request, capture_output=True, timeout=seconds, check=False, start_new_session=True
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"{name}: reading did not finish in {seconds:g} seconds and was stopped") from None
    if child.returncode:
        raise InputError(f"{name}: the reader crashed on this file ({_cause(child)})")
    result = pickle.loads(child.stdout)
    if isinstance(result, InputError):
        raise result
    return result


def _cause(child: subprocess.CompletedProcess[bytes]) -> str:
    if child.returncode < 0:
        return f"signal {-child.returncode}"
    lines = child.stderr.decode(errors="replace").strip().splitlines()
    return lines[-1][:200] if lines else f"exit status {child.returncode}"
