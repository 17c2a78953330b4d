import gzip
import os
import socket
import threading
from contextlib import suppress
from ipaddress import ip_network

import pytest

from notifier.errors import InputError
from notifier.outbound import AddressRefused, HttpClient, HttpError, TooLarge
from notifier.outbound.guard import Guard
from tests.support.certificates import authority
from tests.support.receivers import DROP, HANG, Reply, WebhookReceiver

LOOPBACK = [ip_network("127.0.0.0/8")]


@pytest.fixture
def server():
    with WebhookReceiver() as receiver:
        yield receiver


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)


def get(url, seconds=10, max_bytes=1000, partial=False, **options):
    with HttpClient(**options) as client:
        return client.request("GET", url, seconds=seconds, max_bytes=max_bytes, partial=partial)


def dripping(start):
    def drip(out, closed):
        out.write(start)
        while not closed.wait(0.02):
            out.write(b"x")

    return drip


def to_loopback(host):
    return ["127.0.0.1"]


def nowhere(host):
    raise socket.gaierror


def test_a_connection_is_kept_and_cookies_are_not(server):
    server.script.append(Reply(headers={"Set-Cookie": "a=b", "ETag": "1"}))
    with HttpClient() as client:
        first = client.request("POST", server.url, body=b"one", seconds=10, max_bytes=10)
        client.request("POST", server.url, body=b"two", seconds=10, max_bytes=10)
    one, two = server.requests
    assert (first.status, first.body, first.headers["etag"]) == (200, b"ok", "1")
    assert (one.port, two.body) == (two.port, b"two")
    assert "cookie" not in two.headers


def test_a_redirect_is_returned_and_not_followed(server):
    server.script.append(Reply(302, headers={"Location": server.url}))
    assert get(server.url).status == 302
    assert len(server.requests) == 1


@pytest.mark.parametrize(
    "answer",
    [
        HANG,
        dripping(b"HTTP/1.1 200 OK\r\nX: "),
        dripping(b"HTTP/1.1 200 OK\r\nContent-Length: 99999\r\n\r\n"),
    ],
    ids=["silence", "headers", "body"],
)
def test_a_slowly_dripping_response_meets_the_deadline(server, answer):
    server.script.append(answer)
    with pytest.raises(HttpError, match=r"no complete answer within 0\.3 s"):
        get(server.url, seconds=0.3, max_bytes=10**6)


def test_a_hanging_resolver_meets_the_deadline():
    over = threading.Event()
    with pytest.raises(HttpError, match="no complete answer"):
        get("http://hooks.test/", seconds=0.1, resolver=lambda host: over.wait())
    over.set()


def test_a_silent_tls_handshake_meets_the_deadline():
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(HttpError, match="no complete answer"),
    ):
        get(f"https://127.0.0.1:{silent.getsockname()[1]}/", seconds=0.2)


def test_the_size_cap_counts_unpacked_bytes(server):
    server.decide = lambda _: Reply(body=gzip.compress(b"0" * 500_000), headers={"Content-Encoding": "gzip"})
    with pytest.raises(TooLarge):
        get(server.url, max_bytes=499_999)
    assert len(get(server.url, max_bytes=500_000).body) == 500_000
    assert get(server.url, max_bytes=3, partial=True).body == b"000"


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (DROP, "the connection was dropped"),
        (
            lambda out, _: out.write(b"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc"),
            "the response was cut off",
        ),
        (lambda out, _: out.write(b"220 mail ready\r\n"), "the answer is not HTTP"),
        (Reply(headers={"Content-Encoding": "gzip"}), "the response could not be decompressed"),
    ],
)
def test_a_failure_names_its_cause_and_only_the_host(server, answer, cause):
    server.script.append(answer)
    with pytest.raises(HttpError) as caught:
        get(f"http://me:password@127.0.0.1:{server.port}/SECRET?key=SECRET")
    assert str(caught.value) == f"127.0.0.1:{server.port}: {cause}"
    assert [request.headers["authorization"] for request in server.requests] == ["Basic bWU6cGFzc3dvcmQ="]


def test_a_closed_port_and_an_unknown_host_are_named():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(HttpError, match="was refused"):
            get(f"http://127.0.0.1:{closed.getsockname()[1]}/")
    with pytest.raises(HttpError, match="name was not found"):
        get("https://hooks.test/", resolver=nowhere)


@pytest.mark.parametrize("url", ["ftp://hooks.test/SECRET", "http:///SECRET", "SECRET", "http://[/SECRET"])
def test_a_malformed_url_is_not_repeated(url):
    with pytest.raises(HttpError, match="the URL") as caught:
        get(url, resolver=nowhere)
    assert "SECRET" not in str(caught.value)


def test_a_name_that_resolves_to_loopback_is_refused_unless_allowed(server):
    url = f"http://hooks.test:{server.port}/"
    with pytest.raises(AddressRefused, match="allowed_networks"):
        get(url, allowed_networks=[], resolver=to_loopback)
    assert server.requests == []
    assert get(url, allowed_networks=LOOPBACK, resolver=to_loopback).status == 200
    assert server.requests[0].headers["host"] == f"hooks.test:{server.port}"


def test_each_new_connection_is_checked_again(server):
    answers = iter([["127.0.0.1"], ["::ffff:127.0.0.2"]])
    server.script.append(Reply(headers={"Connection": "close"}))
    client = HttpClient(allowed_networks=[ip_network("127.0.0.1/32")], resolver=lambda _: next(answers))
    url = f"http://hooks.test:{server.port}/"
    assert client.request("GET", url, seconds=10, max_bytes=10).status == 200
    with pytest.raises(AddressRefused):
        client.request("GET", url, seconds=10, max_bytes=10)


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.1.1", "100.64.0.1", "0.0.0.0"),
        *("224.0.0.1", "192.0.0.8", "::", "::1", "fe80::1", "fc00::1", "fec0::1", "ff02::1"),
        *("::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::", "::10.0.0.1"),
    ],
)
def test_private_addresses_do_not_count_as_public(address):
    assert not Guard([]).permits(address, tls=True)


def test_a_public_address_needs_tls():
    assert [Guard(LOOPBACK).permits("11.1.1.1", tls=tls) for tls in (True, False)] == [True, False]


def test_a_private_ca_is_trusted_once_it_is_named(tmp_path, monkeypatch):
    tls, bundle = authority(tmp_path)
    with WebhookReceiver(tls) as server:
        with pytest.raises(HttpError, match="certificate is not trusted"):
            get(server.url)
        assert get(f"https://hooks.test:{server.port}", ca_bundle=bundle, resolver=to_loopback).status == 200
        with pytest.raises(HttpError, match="certificate is not trusted"):
            get(f"https://other.test:{server.port}", ca_bundle=bundle, resolver=to_loopback)
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(bundle))
        assert get(server.url).status == 200


def test_a_bad_ca_bundle_is_named(server, tmp_path):
    (tmp_path / "bad.pem").write_text("nothing")
    with pytest.raises(InputError, match=r"bad\.pem"):
        get(f"https://127.0.0.1:{server.port}", ca_bundle=tmp_path / "bad.pem")


def tunnel_to(port):
    def tunnel(out, closed):
        with (
            socket.create_connection(("127.0.0.1", port)) as far,
            socket.socket(fileno=os.dup(out.fileno())) as near,
        ):
            out.write(b"HTTP/1.1 200 OK\r\n\r\n")
            threading.Thread(target=pump, args=(far, near), daemon=True).start()
            pump(near, far)

    def pump(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)

    return tunnel


def test_https_goes_through_the_proxy_even_where_names_do_not_resolve(server, tmp_path, monkeypatch):
    tls, bundle = authority(tmp_path)
    monkeypatch.setenv("HTTPS_PROXY", server.base_url)
    with WebhookReceiver(tls) as target:
        server.script.append(tunnel_to(target.port))
        answer = get("https://hooks.test/x", ca_bundle=bundle, allowed_networks=[], resolver=nowhere)
    assert (answer.status, server.requests[0].path, target.requests[0].path) == (200, "hooks.test:443", "/x")


def test_a_proxy_is_no_way_round_the_guard(server, monkeypatch):
    monkeypatch.setenv("HTTPS_PROXY", server.base_url)
    with pytest.raises(AddressRefused):
        get("https://hooks.test/", allowed_networks=[], resolver=to_loopback)
    assert server.requests == []


def test_a_refusing_proxy_is_named_and_no_proxy_bypasses_it(server, monkeypatch):
    monkeypatch.setenv("HTTPS_PROXY", server.base_url)
    monkeypatch.setenv("HTTP_PROXY", server.base_url)
    server.script.append(407)
    with pytest.raises(HttpError, match=r"proxy.*407"):
        get("https://hooks.test/", resolver=nowhere)
    get("http://hooks.test/x", resolver=nowhere)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    get(server.url)
    assert [request.path for request in server.requests[1:]] == ["http://hooks.test/x", "/hook"]
