"""The commented config file, made from the settings' own docstrings so that it cannot fall behind."""

import ast
import inspect
import json
import textwrap
from collections.abc import Iterator
from itertools import pairwise

from pydantic import BaseModel

from notifier.settings import Settings
from notifier.settings.loading import section_of

_INTRODUCTION = """\
Settings of eurex-spec-notifier. None is required: remove the "#" before those that you change.
A value shown is the default, unless it is called an example.
The environment overrides this file: poll_seconds under [eurex] is NOTIFIER_EUREX__POLL_SECONDS."""

_EXAMPLES: dict[str, object] = {
    "database_url": "postgresql://notifier@db.example.com/notifier",
    "ca_bundle": "/etc/ssl/certs/company.pem",
    "eurex.attachment_hosts": ["files.example.com"],
    "eurex.contact": "reference-data@example.com",
    "delivery.allowed_networks": ["10.20.0.0/16"],
    "slack.bot_token": "xoxb-...",
    "smtp.host": "smtp.example.com",
    "smtp.port": 587,
    "smtp.sender": "Eurex notifier <notifier@example.com>",
    "smtp.username": "notifier",
    "smtp.password": "...",
    "smtp.oauth_token_url": "https://login.microsoftonline.com/TENANT/oauth2/v2.0/token",
    "smtp.oauth_client_id": "...",
    "smtp.oauth_client_secret": "...",
    "operator.channel": "email",
    "operator.target": "operations@example.com",
    "operator.secret": "whsec_...",
    "operator.heartbeat_url": "https://monitor.example.com/ping/notifier",
    "web.token": "...",
    "web.public_url": "https://notifier.example.com",
    "subscriptions.name": "risk",
    "subscriptions.channel": "webhook",
    "subscriptions.target": "https://risk.example.com/eurex",
    "subscriptions.target_env": "RISK_WEBHOOK_URL",
    "subscriptions.secret_env": "RISK_WEBHOOK_SECRET",
    "subscriptions.products": ["AFRG", "ROG1"],
    "subscriptions.products_file": "watch-list.txt",
    "subscriptions.groups": ["DE01"],
    "subscriptions.tables": ["stock_futures"],
    "subscriptions.fields": ["contract_size"],
    "subscriptions.types": ["product.changed"],
    "subscriptions.release": "0.2",
    "subscriptions.digest_at": "06:30",
    "subscriptions.timezone": "Europe/London",
}


def example_config() -> str:
    introduction = [f"# {line}" for line in _INTRODUCTION.splitlines()]
    return "\n".join([*introduction, "", *_section(Settings, "")]).rstrip() + "\n"


def _section(model: type[BaseModel], prefix: str) -> Iterator[str]:
    explanations = _docstrings(model)
    for name, field in model.model_fields.items():
        explanation = explanations.get(name, "")
        if section := section_of(field):
            yield ""
            yield from _comment(explanation)
            yield f"#[[{name}]]" if field.default == () else f"[{name}]"
            yield from _section(section, f"{name}.")
        else:
            is_example = prefix + name in _EXAMPLES
            yield from _comment(f"{explanation} Example:" if is_example else explanation)
            yield f"#{name} = {json.dumps(_EXAMPLES[prefix + name] if is_example else field.default)}"
            yield ""


def _comment(text: str) -> list[str]:
    return textwrap.wrap(" ".join(text.split()), 100, initial_indent="# ", subsequent_indent="# ")


def _docstrings(model: type[BaseModel]) -> dict[str, str]:
    [definition] = ast.parse(inspect.getsource(model)).body
    assert isinstance(definition, ast.ClassDef)
    return {
        ast.unparse(field.target): ast.literal_eval(following.value)
        for field, following in pairwise(definition.body)
        if isinstance(field, ast.AnnAssign) and isinstance(following, ast.Expr)
    }
