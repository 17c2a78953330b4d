"""What programs can rely on, as one fact a line.

`A: string` gives a type, `A = x` a possible value, and `A requires b` something that a caller must give.
"""

import asyncio
import dataclasses
import enum
import inspect
import re
import tempfile
import typing

import httpx
import typer.main
from fastapi import FastAPI
from pydantic import BaseModel

from notifier import api
from notifier.cli.app import app as commands
from notifier.settings import Settings
from notifier.specs.events import Event
from notifier.specs.product_list.table import ALL_TABLES
from notifier.startup import opened
from notifier.web import feeds, monitoring, pages
from notifier.web.app import create_app
from tests.interface.printed import printed_keys

_INTERNAL = {"api.Spec.facts", "api.Spec.listing"}
"""Their values are of types that `notifier.api` does not offer."""
_REACHED = {
    "api.Document": ("edits", "unread"),
    "api.Row": ("place",),
}
"""Their types are not offered by name either, but the manual leads programs to them."""


def describe():
    facts = {*_command("notifier", typer.main.get_command(commands)), *_http(), *_python(), *_tables()}
    for name, model in (("settings", Settings), ("event", Event)):
        schema = model.model_json_schema()
        facts |= set(_schema(name, schema, schema, is_input=model is Settings))
    return sorted((facts | printed_keys()) - _INTERNAL)


def _command(name, command):
    yield name
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    hints = typing.get_type_hints(command.callback) if command.callback else {}
    for one in command.params:
        words = (
            [f"argument {arguments.index(one) + 1}"] if one in arguments else one.opts + one.secondary_opts
        )
        for word in words:
            yield f"{name} {word}: {'flag' if getattr(one, 'is_flag', False) else 'string'}"
            yield from (f"{name} {word} = {choice}" for choice in _choices(hints.get(one.name)))
            if one.multiple or one.nargs < 0:
                yield f"{name} {word}: several"
        if one.required:
            yield f"{name} requires {words[0]}"
    for word, below in getattr(command, "commands", {}).items():
        yield from _command(f"{name} {word}", below)


def _choices(hint):
    if isinstance(hint, enum.EnumType):
        return [member.value for member in hint]
    if typing.get_origin(hint) is typing.Literal:
        return typing.get_args(hint)
    return [choice for part in typing.get_args(hint) for choice in _choices(part)]


def _http():
    with tempfile.TemporaryDirectory() as folder:
        with opened(Settings(database_url=f"sqlite:///{folder}/empty.db", web={"token": "any"})) as context:
            app = create_app(context)
            metrics = asyncio.run(_metrics(app))
        yield from (f"metric {name}" for name in re.findall(r"^# TYPE (notifier_\w+)", metrics, re.MULTILINE))
        labelled = re.findall(r"^(notifier_\w+)\{(\w+)=", metrics, re.MULTILINE)
        yield from (f"metric {name} has the label {label}" for name, label in labelled)
    # People keep links to these, though the API's description leaves them out.
    undescribed = FastAPI()
    for module in (pages, feeds, monitoring):
        undescribed.include_router(module.router)
    for root in (app.openapi(), undescribed.openapi()):
        for path, operations in root["paths"].items():
            for method, operation in operations.items():
                yield from _route(f"{method.upper()} {re.sub(r'{[^}]*}', '{}', path)}", operation, root)


async def _metrics(app):
    async with httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://127.0.0.1") as client:
        return (await client.get("/metrics", headers={"Authorization": "Bearer any"})).text


def _route(name, operation, root):
    yield name
    for one in operation.get("parameters", ()):
        if one["in"] != "path":
            yield from _schema(f"{name} ?{one['name']}", one["schema"], root, is_input=True)
            if one["required"]:
                yield f"{name} requires ?{one['name']}"
    body = operation.get("requestBody", {})
    if body.get("required"):
        yield f"{name} requires body"
    for content in body.get("content", {}).values():
        yield from _schema(f"{name} body", content["schema"], root, is_input=True)
    for status, response in operation["responses"].items():
        if status.startswith("2"):
            yield f"{name} {status}"
            for content in response.get("content", {}).values():
                yield from _schema(f"{name} {status}", content.get("schema", {}), root)


def _schema(name, schema, root, is_input=False):
    if reference := schema.get("$ref"):
        if reference.endswith("/Event"):  # Described once, and not for each route.
            yield f"{name}: event"
            return
        schema = root
        for step in reference.split("/")[1:]:
            schema = schema[step]
    if "type" in schema and (is_input or schema["type"] != "null"):
        yield f"{name}: {schema['type']}"
    yield from (f"{name} = {value}" for value in schema.get("enum", ()))
    if is_input:
        yield from (f"{name} requires {key}" for key in schema.get("required", ()))
    parts = [(f"{name}.{key}", part) for key, part in schema.get("properties", {}).items()]
    parts += [(name, part) for part in schema.get("anyOf", ())]
    parts += [(f"{name}[]", schema.get("items")), (f"{name}.*", schema.get("additionalProperties"))]
    for place, part in parts:
        if isinstance(part, dict):
            yield from _schema(place, part, root, is_input)


def _tables():
    return (f"table {key}.{field}" for key, table in ALL_TABLES.items() for field in table.fields)


def _python():
    for name in api.__all__:
        thing = getattr(api, name)
        yield from _class(f"api.{name}", thing) if inspect.isclass(thing) else _function(f"api.{name}", thing)


def _class(name, kind):
    yield name
    yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:] if issubclass(base, Exception))
    if issubclass(kind, BaseModel):
        yield from (f"{name}.{field}" for field in kind.model_fields)
    elif dataclasses.is_dataclass(kind):  # These are results, which programs read and do not make.
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(kind))
        for field in _REACHED.get(name, ()):
            hint = typing.get_type_hints(kind)[field]
            [inner] = typing.get_args(hint) or [hint]
            yield from _class(f"{name}.{field}", inner)
    elif not issubclass(kind, Exception):
        yield from _function(name, kind)
    for member, value in inspect.getmembers_static(kind):
        is_public = not member.startswith("_") or member in ("__enter__", "__exit__")
        if is_public and not hasattr(BaseModel, member) and not hasattr(Exception, member):
            yield from (
                _function(f"{name}.{member}", value) if inspect.isfunction(value) else [f"{name}.{member}"]
            )


def _function(name, function):
    yield name
    parameters = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    for place, one in enumerate(parameters, 1):
        if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY):
            yield f"{name} takes {one.name}"
            if one.kind == one.POSITIONAL_OR_KEYWORD:
                yield f"{name} takes {one.name} in place {place}"
            if one.default is one.empty:
                yield f"{name} requires {one.name}"
