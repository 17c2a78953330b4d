"""Failures that are explained to the user in a sentence, without a traceback."""


class NotifierError(Exception):
    """A source or the database failed."""

    exit_status = 1


class InputError(NotifierError):
    """Bad usage, settings or input file."""

    exit_status = 2


class NotFoundError(InputError):
    """The user named something that is not stored."""


class ConflictError(InputError):
    """The request is well-formed, but the stored state does not allow it."""
