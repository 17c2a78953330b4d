"""Reads the settings, and names a mistyped one together with the nearest valid name."""

import difflib
import os
import tomllib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, get_args

import platformdirs
from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_settings import BaseSettings, SettingsConfigDict, SettingsError

from notifier.errors import InputError
from notifier.settings import APP_NAME, Settings

_PREFIX = "NOTIFIER_"
CONFIG_VARIABLE = "NOTIFIER_CONFIG"

Place = tuple[str | int, ...]
"""Of a setting or a section, such as ("subscriptions", 0, "target")."""
Mistake = tuple[Place, str]
"""Where the settings are wrong, and what is wrong there."""


class _FromEnvironment(BaseSettings, Settings):
    model_config = SettingsConfigDict(
        env_prefix=_PREFIX, env_nested_delimiter="__", env_ignore_empty=True, extra="forbid"
    )

    @classmethod
    def settings_customise_sources(cls, settings_cls: Any, *_: Any, **sources: Any) -> tuple[Any, ...]:
        return sources["env_settings"], sources["init_settings"]


def default_config_path() -> Path:
    return platformdirs.user_config_path(APP_NAME) / "config.toml"


def config_path(given: Path | None) -> Path | None:
    """`--config`, else the variable, else the file in the user's config folder if there is one."""
    if named := given or os.environ.get(CONFIG_VARIABLE):
        return Path(named)
    return default_config_path() if default_config_path().is_file() else None


def load_settings(config: Path | None, check: Callable[[Settings], Iterable[Mistake]]) -> Settings:
    """The settings of the file and the environment. Raises `InputError`, naming what is wrong.

    `check` finds the mistakes that only their user can know of, such as a target that its channel refuses.
    """
    path = config_path(config)
    written = _read_file(path) if path else {}
    if unknown := [name for name in written if name not in Settings.model_fields]:
        raise InputError(f"{path}: {_unknown(unknown[0])}")
    try:
        settings = _FromEnvironment(**written)
    except ValidationError as error:
        raise InputError(" ".join(_explain_invalid(problem, path) for problem in error.errors())) from None
    except SettingsError as error:
        raise InputError(f"The environment has a malformed setting: {error}") from None
    if mistakes := [_explain(place, cause, path) for place, cause in check(settings)]:
        raise InputError(" ".join(mistakes))
    if settings.ca_bundle and not settings.ca_bundle.is_file():
        raise InputError(f"ca_bundle: there is no file {settings.ca_bundle}.")
    return _with_declared(settings, path.parent) if path else settings


def _with_declared(settings: Settings, folder: Path) -> Settings:
    """The settings with the file's subscriptions marked as set, even if none, and watch lists beside it."""
    entries = (
        entry.model_copy(update={"products_file": entry.products_file and folder / entry.products_file})
        for entry in settings.subscriptions
    )
    return settings.model_copy(update={"subscriptions": tuple(entries)})


def stray_variables() -> list[str]:
    """A sentence for each variable that is no setting but close to one.

    These are warnings: the prefix is also used for subscribers' secrets, and by Kubernetes for services.
    """
    valid = [_variable(name) for name in setting_names()] + [CONFIG_VARIABLE]
    strays = sorted(name for name in os.environ if name.startswith(_PREFIX) and name.upper() not in valid)
    return [
        f"{name} is not a setting and is ignored. Did you mean {near[0]}?"
        for name in strays
        if (near := difflib.get_close_matches(name, valid, 1, 0.86))
    ]


def setting_names(model: type[BaseModel] = Settings, prefix: str = "") -> Iterator[str]:
    for name, field in model.model_fields.items():
        if section := section_of(field):
            yield from setting_names(section, f"{prefix}{name}.")
        else:
            yield prefix + name


def section_of(field: FieldInfo) -> type[BaseModel] | None:
    """The model of a field that is a section or a list of sections. None for a plain setting."""
    for annotation in (field.annotation, *get_args(field.annotation)):
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return annotation
    return None


def _read_file(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        return tomllib.loads(data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: save the file as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None


def _explain_invalid(problem: Any, path: Path | None) -> str:
    """A sentence for one of pydantic's errors."""
    if problem["type"] != "extra_forbidden":
        return _explain(problem["loc"], problem["msg"].removeprefix("Value error, "), path)
    name = _name_at(problem["loc"])
    if _is_in_environment(name):
        return _unknown(name, as_variable=True)
    return f"{path}: {_unknown(name)}" if path else _unknown(name)


def _explain(place: Place, cause: str, path: Path | None) -> str:
    """A sentence for a mistake, which names the variable or else the file."""
    name = _name_at(place)
    if _is_in_environment(name):
        name = _variable(name)
    elif path:
        name = f"{path}: {name}"
    entry = "".join(f" (entry {part + 1})" for part in place if isinstance(part, int))
    return f"{name}{entry}: {cause.rstrip('.')}."


def _name_at(place: Place) -> str:
    return ".".join(part for part in place if isinstance(part, str))


def _is_in_environment(name: str) -> bool:
    return _variable(name) in {variable.upper() for variable in os.environ}


def _unknown(name: str, as_variable: bool = False) -> str:
    valid = [*Settings.model_fields, *setting_names()]
    misplaced = [other for other in valid if other.rpartition(".")[2] == name.rpartition(".")[2]]
    near = difflib.get_close_matches(name, misplaced or valid, 1, 0)[0]
    spell = _variable if as_variable else str
    return f"{spell(name)} is not a setting. Did you mean {spell(near)}?"


def _variable(name: str) -> str:
    return _PREFIX + name.upper().replace(".", "__")
