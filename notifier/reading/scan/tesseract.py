"""Running the Tesseract program."""

import io
import os
import shutil
import subprocess
from typing import NamedTuple

from PIL import Image

from notifier.errors import NotifierError

LANGUAGES = ("deu", "eng")
_SECONDS = 120
INSTALL = (
    "Install Tesseract with German and English (Debian and Ubuntu: apt install tesseract-ocr "
    "tesseract-ocr-deu; macOS: brew install tesseract tesseract-lang), then run `notifier reread`."
)


class OcrUnavailable(NotifierError):
    """A page could not be recognised. The message says what to do."""


class FoundWord(NamedTuple):
    text: str
    middle: int
    """Across its picture, in pixels."""
    confidence: float
    """From 0 to 100."""


def installed_languages() -> list[str]:
    """Tesseract's language codes; none where it is not installed."""
    try:
        return sorted(_run("--list-langs").splitlines()[1:])
    except OcrUnavailable:
        return []


def languages_to_read() -> str:
    installed = installed_languages()
    if languages := "+".join(language for language in LANGUAGES if language in installed):
        return languages
    raise OcrUnavailable(f"Scans need Tesseract, which is missing or lacks both languages. {INSTALL}")


def read_pictures(pictures: list[Image.Image], languages: str) -> list[list[FoundWord]]:
    """The words of each picture of one line. All go through one process, as the pages of a TIFF."""
    words: list[list[FoundWord]] = [[] for _ in pictures]
    if not pictures:
        return words
    tiff = io.BytesIO()
    pictures[0].save(tiff, "TIFF", save_all=True, append_images=pictures[1:], dpi=(300, 300))
    options = ("-l", languages, "--psm", "7", "-c", "tessedit_do_invert=0", "-c", "tessedit_create_tsv=1")
    for record in _run("stdin", "stdout", *options, data=tiff.getvalue()).splitlines()[1:]:
        fields = record.split("\t")
        if len(fields) == 12 and (text := fields[11].strip()):
            middle = int(fields[6]) + int(fields[8]) // 2
            words[int(fields[1]) - 1].append(FoundWord(text, middle, float(fields[10])))
    return words


def _run(*arguments: str, data: bytes = b"") -> str:
    program = shutil.which("tesseract")
    if program is None:
        raise OcrUnavailable(f"Tesseract is not installed. {INSTALL}")
    # Its threads only spin on a busy machine.
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            [program, *arguments],
            input=data,
            capture_output=True,
            timeout=_SECONDS,
            env=environment,
            check=True,
        )
    except subprocess.TimeoutExpired:
        raise OcrUnavailable(
            f"Tesseract took over {_SECONDS} s for one page. Try `notifier reread`."
        ) from None
    except subprocess.CalledProcessError as error:
        cause = " ".join(error.stderr.decode(errors="replace").split())[-200:]
        raise OcrUnavailable(f"Tesseract failed ({cause or error.returncode}). {INSTALL}") from None
    except OSError as error:
        raise OcrUnavailable(f"Tesseract could not be started ({error.strerror}). {INSTALL}") from None
    return done.stdout.decode(errors="replace")
