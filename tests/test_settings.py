import os
import re
from pathlib import Path

import pytest

from notifier.channels.registry import mistakes_in
from notifier.errors import InputError
from notifier.settings import Settings
from notifier.settings.example import example_config
from notifier.settings.loading import load_settings, setting_names, stray_variables

ROOT = Path(__file__).parents[1]


@pytest.fixture
def load(tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("NOTIFIER_")]:
        monkeypatch.delenv(name)

    def load(text="", encoding="utf-8", **variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"NOTIFIER_{name}", value)
        (tmp_path / "config.toml").write_text(text, encoding)
        return load_settings(tmp_path / "config.toml", mistakes_in)

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_environment_overrides_the_file_key_by_key(load, encoding):
    text = "[eurex]\npoll_seconds = 30\ndelay_seconds = 2\n"
    loaded = load(text, encoding, EUREX__POLL_SECONDS="45", DELIVERY__ALLOWED_NETWORKS="127.0.0.0/8, ::1/128")
    assert (loaded.eurex.poll_seconds, loaded.eurex.delay_seconds) == (45, 2)
    assert [str(network) for network in loaded.delivery.allowed_networks] == ["127.0.0.0/8", "::1/128"]


@pytest.mark.parametrize(
    ("text", "variables", "message"),
    [
        (
            "[eurex]\npol_seconds = 1",
            {},
            "eurex.pol_seconds is not a setting. Did you mean eurex.poll_seconds?",
        ),
        ("poll_seconds = 1", {}, "Did you mean eurex.poll_seconds?"),
        ("", {"WEB__PROT": "1"}, "NOTIFIER_WEB__PROT is not a setting. Did you mean NOTIFIER_WEB__PORT?"),
        ("", {"EUREX__POLL_SECONDS": "soon"}, "NOTIFIER_EUREX__POLL_SECONDS: "),
        ("[smtp]\nsecurity = 'ssl'", {}, "smtp.security: Input should be 'starttls', 'tls' or 'none'"),
        (
            "[[subscriptions]]\nname='a'\nchannel='slack'\ntarget='#a'\nsecret_env='S'",
            {},
            "config.toml: subscriptions (entry 1): only webhooks have a secret_env.",
        ),
        ("[eurex", {}, "config.toml is not valid TOML"),
        ("ca_bundle = 'nowhere.pem'", {}, "no file nowhere.pem"),
    ],
)
def test_a_bad_setting_is_named(load, text, variables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text, **variables)


@pytest.mark.parametrize("channel", ["webhook", "teams", "email"])
@pytest.mark.parametrize("target", ["#ops", ""])
def test_an_operator_target_of_another_kind_is_refused(load, channel, target):
    with pytest.raises(InputError, match=r"config\.toml: operator: target: give "):
        load(f"[operator]\nchannel = '{channel}'\ntarget = '{target}'")


def test_a_variable_close_to_a_setting_is_warned_of_and_others_are_not(load):
    load(EUREX_POLL_SECONDS="1", SERVICE_HOST="db", RISK_SECRET="x")
    [warning] = stray_variables()
    assert warning.endswith("Did you mean NOTIFIER_EUREX__POLL_SECONDS?")


def test_the_example_file_is_current_and_sets_nothing(load):
    assert (ROOT / "config/notifier.example.toml").read_text() == example_config(), "run `notifier init`"
    assert load(example_config()).model_dump() == Settings().model_dump()


def test_the_example_explains_every_setting_and_gives_it_a_value():
    explained = re.findall(r"^# .*\n#(\w+) = (?!null)", example_config(), re.MULTILINE)
    assert explained == [name.rpartition(".")[2] for name in setting_names()]


def test_a_watch_list_lies_relative_to_the_config_file(load, tmp_path):
    entry = "[[subscriptions]]\nname='a'\nchannel='email'\ntarget='a@example.com'\nproducts_file='list.txt'"
    assert load(entry).subscriptions[0].products_file == tmp_path / "list.txt"
