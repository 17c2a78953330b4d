import json
import re

import requests


def test_the_demo_shows_the_whole_flow_whatever_the_users_settings(notifier, tmp_path):
    (tmp_path / "scratch").mkdir()
    notifier.env |= {
        "NOTIFIER_EUREX__POLL_SECONDS": "not a number",
        "http_proxy": "http://proxy.invalid:3128",
        "TMPDIR": str(tmp_path / "scratch"),
    }
    shown = notifier("demo")
    assert shown.stdout.count("AFRG Air France-KLM: minimum block trade size 50 → 75") == 2
    for words in (
        "17 specs stored, 0 alerts",
        "9 signatures verified",
        "1.3.5",
        "needs review",
        "FDAX FUT ON DAX: tick size 0.5 → 1",
        "confirmed by Eurex's product list",
        "bonus shares for AFRG; R-factor 0.95238095",
        "0 new events",
    ):
        assert words in shown.stdout
    assert shown.stderr == ""
    assert [path.name for path in tmp_path.rglob("*")] == ["scratch"]


def test_serving_opens_the_pages_on_changes_of_today_and_to_come(notifier, tmp_path):
    notifier.env["TMPDIR"] = str(tmp_path)
    with notifier.start("demo", "--serve", "--json") as process:
        try:
            link = next(line for line in process.stderr if line.startswith("Open "))
            url, token = re.match(r"Open (.+)/login#token=(.+)", link).groups()
            headers = {"Authorization": f"Bearer {token}"}
            served = requests.get(f"{url}/api/v1/events", headers=headers, timeout=30).json()["events"]
        finally:
            process.terminate()
        printed = [json.loads(line) for line in process.stdout]
    assert [event for event in served if event["type"] != "amendment.effective"] == printed
    assert len(printed) == 17
    assert all(event["data"]["effective_date"] >= event["timestamp"][:10] for event in served)
    assert (process.returncode, list(tmp_path.iterdir())) == (0, [])
