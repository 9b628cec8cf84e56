"""A `glreel view` of the test's own, and requests to it."""
import http.client
import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from scenes import GLREEL

# In seconds. It only ends a test that would otherwise hang.
PATIENCE = 120


def scratch_folder():
    """It goes when the module's tests are over."""
    folder = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    os.environ["XDG_CACHE_HOME"] = str(folder)
    return folder


class Server:
    def __init__(self, *arguments, environment=None):
        self.process = subprocess.Popen([GLREEL, "view", *arguments], stdout=subprocess.PIPE,
                                        stderr=subprocess.PIPE, text=True, env=environment)
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.process.communicate()[1]
        parts = urlsplit(self.address)
        self.port, self.root = parts.port, parts.path

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def request(self, target, method="GET", **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, target, headers=headers)
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def finished(self, question):
        """Asks again for as long as the answer is the work's progress."""
        deadline = time.monotonic() + PATIENCE
        while (response := self.request(f"{self.root}api/{question}")).status == 202:
            assert time.monotonic() < deadline, f"{question} got no answer"
        return response

    def ask(self, question, /, **parameters):
        """The answer's JSON, with any bulk data under "data"."""
        response = self.finished(f"{question}?{urlencode(parameters)}")
        assert response.status == 200, response.body
        if response.getheader("Content-Type") == "application/json":
            return json.loads(response.body)
        end = 4 + int.from_bytes(response.body[:4], "little")
        return {**json.loads(response.body[4:end]), "data": response.body[end:]}
