"""A receiver that costs next to nothing, in a process of its own, so that the sender is what is measured."""

import asyncio
import multiprocessing
import re
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

_LENGTH = re.compile(rb"content-length: *(\d+)", re.IGNORECASE)


@dataclass(frozen=True)
class Sink:
    url: str
    signed: Any
    """Its `value` counts the requests with a signature."""
    first_arrival: Any
    """Its `value` is when the first of them came, after being set to 0."""


class _Connection(asyncio.Protocol):
    def __init__(self, sink: Sink) -> None:
        self._sink = sink
        self._buffer = b""

    def connection_made(self, transport: Any) -> None:
        self._transport = transport

    def data_received(self, data: bytes) -> None:
        self._buffer += data
        head, separator, body = self._buffer.partition(b"\r\n\r\n")
        length = int(found[1]) if (found := _LENGTH.search(head)) else 0
        if not separator or len(body) < length:
            return
        self._buffer = body[length:]
        if b"webhook-signature" in head:
            self._sink.signed.value += 1
            self._sink.first_arrival.value = self._sink.first_arrival.value or time.time()
        self._transport.write(b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n")


def _serve(listener: socket.socket, sink: Sink) -> None:
    async def serve() -> None:
        loop = asyncio.get_running_loop()
        server = await loop.create_server(lambda: _Connection(sink), sock=listener, backlog=512)
        await server.serve_forever()

    asyncio.run(serve())


@contextmanager
def running_sink() -> Iterator[Sink]:
    processes = multiprocessing.get_context("spawn")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        sink = Sink(url, processes.RawValue("q", 0), processes.RawValue("d", 0))
        process = processes.Process(target=_serve, args=(listener, sink), daemon=True)
        process.start()
        try:
            yield sink
        finally:
            process.terminate()
            process.join()
