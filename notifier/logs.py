"""Log lines on standard error, as text or JSON."""

import json
import logging
import re
from datetime import UTC, datetime

from notifier.settings import LogSettings

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class _TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        level = "" if record.levelno <= logging.INFO else f"{record.levelname.lower()}: "
        return f"{self.formatTime(record, '%Y-%m-%d %H:%M:%S')} {level}{_CONTROL.sub(' ', record.message)}"


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)
        return json.dumps(entry)


def start_logging(settings: LogSettings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonFormatter() if settings.format == "json" else _TextFormatter())
    # Below errors, libraries log whole URLs and headers, and subscribers' URLs are secrets.
    logging.basicConfig(level=logging.ERROR, handlers=[handler], force=True)
    logging.getLogger("notifier").setLevel(settings.level.upper())
