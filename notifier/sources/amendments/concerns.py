"""The reviews that polling raises about what it could not read."""

from dataclasses import replace
from urllib.parse import urlsplit

from notifier.eurex.errors import Disallowed, Unfollowed
from notifier.eurex.links import file_name, has_address
from notifier.eurex.numbers import Number
from notifier.eurex.website import LANDING_PATH
from notifier.ingest import cause_gone, report
from notifier.sources.engine.run import PollRun
from notifier.specs.causes import SiteFault, attachment, outdated_copy, site_fault
from notifier.specs.origin import Origin
from notifier.store.models.polling import SiteCircular, SiteFile

_OPEN_IT = "Please open it on Eurex's site."


def circular_missing(run: PollRun, number: Number) -> None:
    origin = Origin(name=f"Circular {number}", url=run.site.url(LANDING_PATH), circular=str(number))
    reason = (
        f"Circular {number} is missing from Eurex's list, and a search does not find it. "
        "It may amend the Contract Specifications, and is read as soon as it appears."
    )
    _report(run, origin, reason, site_fault(SiteFault.CIRCULAR_MISSING, number))


def not_loaded(run: PollRun, origin: Origin, subject: str, error: Exception) -> None:
    what = "was not downloaded" if isinstance(error, Unfollowed | Disallowed) else "keeps failing to load"
    reason = (
        f"{subject} {what}: {str(error).rstrip('.')}. It may change the Contract Specifications. {_OPEN_IT}"
    )
    _report(run, origin, reason, site_fault(SiteFault.NOT_LOADED, origin.url))


def not_followed(run: PollRun, file: SiteFile, origin: Origin, subject: str) -> None:
    """The query is left out: a signature in it would make each look a new review."""
    text = str(origin.url).partition("?")[0]
    cause = site_fault(SiteFault.NOT_LOADED, text)
    if has_address(file.path):
        why = "it is on another host"
        advice = f"Please open it, or add {urlsplit(text).netloc} to eurex.attachment_hosts."
        if "?" in file.blob:  # Its address is that of other files too.
            subject = f"“{file.title}” ({subject})"
    else:
        why, advice, text = "its link is no web address", _OPEN_IT, origin.name
        origin = replace(origin, url=origin.circular_url)
    reason = (
        f"{subject} was not downloaded, because {why}. It may change the Contract Specifications. {advice}"
    )
    _report(run, origin, reason, cause, text)


def too_large(run: PollRun, origin: Origin, error: Exception) -> None:
    _report(
        run,
        origin,
        f"{origin.name} was not downloaded: {error}. {_OPEN_IT}",
        site_fault(SiteFault.NOT_LOADED, origin.url),
    )


def unpacked(run: PollRun, file: SiteFile, origin: Origin, left_out: str) -> None:
    cause = site_fault(SiteFault.NOT_UNPACKED, attachment(file.owner, origin.name))
    if left_out:
        reason = f"Part of {origin.name} was not read, and may hold changes: {left_out}. {_OPEN_IT}"
        _report(run, origin, reason, cause)
    else:
        cause_gone(run.context, cause, "A later version of the archive has been read whole.")


def no_longer_attached(run: PollRun, origin: Origin, name: str) -> None:
    reason = (
        f"The amendment {name} is no longer attached to the circular, and no file "
        "clearly takes its place. Its changes stand. Please check whether Eurex has withdrawn them."
    )
    _report(
        run, origin, reason, site_fault(SiteFault.NO_LONGER_ATTACHED, attachment(origin.circular_url, name))
    )


def still_attached(run: PollRun, origin: Origin, sha256: str, other: SiteCircular) -> None:
    """About the amendment with that SHA-256, whose place the file from `origin` has taken."""
    circular = f"circular {other.number}" if other.number else f"“{other.title}”"
    reason = (
        f"{origin.name} has replaced an amendment that {circular} still carries, so the changes of both "
        f"stand. If the old one is outdated there too, run `notifier withdraw {sha256[:12]}`."
    )
    _report(run, origin, reason, outdated_copy(sha256))


def taken_back(run: PollRun, file: SiteFile, origin: Origin) -> None:
    reason = (
        f"For days the site has shown only the version that {file_name(file.path)} had before it was "
        "corrected. The correction stands. Please check whether Eurex has taken it back."
    )
    _report(run, origin, reason, site_fault(SiteFault.CORRECTION_TAKEN_BACK, run.site.url(file.path)))


def _report(run: PollRun, origin: Origin, reason: str, cause: str, text: str = "") -> None:
    run.result.events += report(run.context, origin, reason, text, cause=cause)
