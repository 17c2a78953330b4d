"""Reads the settings, and names a mistyped one together with the nearest valid name."""

import difflib
import os
import tomllib
from collections.abc import Iterator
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


def load_settings(config: Path | None = None) -> Settings:
    path = config_path(config)
    written = _read_file(path) if path else {}
    if unknown := [name for name in written if name not in Settings.model_fields]:
        raise InputError(f"{path}: {_unknown(unknown[0])}")
    try:
        settings = _FromEnvironment(**written)
    except ValidationError as error:
        raise InputError(" ".join(_explain(problem, path) for problem in error.errors())) from None
    except SettingsError as error:
        raise InputError(f"The environment has a malformed setting: {error}") from None
    if settings.ca_bundle and not settings.ca_bundle.is_file():
        raise InputError(f"ca_bundle: there is no file {settings.ca_bundle}.")
    return _with_declared(settings, path.parent) if path else settings


def _with_declared(settings: Settings, folder: Path) -> Settings:
    """A file declares its subscriptions even if it has none, and watch lists lie relative to it."""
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
    types = (field.annotation, *get_args(field.annotation))
    return next((t for t in types if isinstance(t, type) and issubclass(t, BaseModel)), None)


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


def _explain(problem: Any, path: Path | None) -> str:
    name = ".".join(part for part in problem["loc"] if isinstance(part, str))
    from_environment = _variable(name) in {variable.upper() for variable in os.environ}
    where = f"{path}: " if path and not from_environment else ""
    if problem["type"] == "extra_forbidden":
        return where + _unknown(name, as_variable=from_environment)
    entry = "".join(f" (entry {part + 1})" for part in problem["loc"] if isinstance(part, int))
    cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
    return f"{where}{_variable(name) if from_environment else name}{entry}: {cause}."


def _unknown(name: str, as_variable: bool = False) -> str:
    valid = [*Settings.model_fields, *setting_names()]
    misplaced = [other for other in valid if other.rpartition(".")[2] == name.rpartition(".")[2]]
    near = difflib.get_close_matches(name, misplaced or valid, 1, 0)[0]
    spell = _variable if as_variable else str
    return f"{spell(name)} is not a setting. Did you mean {spell(near)}?"


def _variable(name: str) -> str:
    return _PREFIX + name.upper().replace(".", "__")
