"""Servers of our own, on loopback."""

import contextlib
import http.client
import json
import re
import subprocess

import pytest


class Server:
    def __init__(self, port):
        self.port = port
        self.url = f"http://127.0.0.1:{port}/"

    def send(self, path, body=None, method=None, **headers):
        """The status and the bytes of the reply. A body that is not bytes is sent as JSON."""
        if body is not None and not isinstance(body, bytes):
            body = json.dumps(body).encode()
        headers = {"Content-Type": "application/json"} | {k.replace("_", "-"): v for k, v in headers.items()}
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(method or ("GET" if body is None else "POST"), path, body, headers)
            reply = connection.getresponse()
            return reply.status, reply.read()

    def json(self, path, body=None, status=200, **options):
        got, reply = self.send(path, body, **options)
        assert got == status, reply
        return json.loads(reply)


@pytest.fixture(scope="session")
def serve(sunlift):
    with contextlib.ExitStack() as stack:

        def start(store, *options):
            command = [sunlift.path, "serve", store, "--port", "0", *options]
            process = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
            stack.callback(process.terminate)
            return Server(int(re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1]))

        yield start


@pytest.fixture(scope="session")
def india(serve, india_sample_store):
    return serve(india_sample_store)


@pytest.fixture(scope="session")
def nepal(serve, nepal_sample_store):
    return serve(nepal_sample_store)
