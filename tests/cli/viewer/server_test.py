"""The viewer's server: whom it answers, what it answers, and how it takes bad requests."""
import json
import os
import signal
import socket
import struct
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scenes import BLUE, CYAN, FRAMES, GLREEL, GREEN, GREY, RED, WHITE, YELLOW, Scene
from server import PATIENCE, Server, scratch_folder

scene = Scene()
calls = scene.calls


def setUpModule():
    global folder, good, bad, server
    folder = scratch_folder()
    good, bad = scene.write(folder / "good.reel"), Scene(tinted_from=1).write(folder / "bad.reel")
    server = unittest.enterModuleContext(Server(good, bad, "--no-browser"))


def glreel(*arguments):
    return subprocess.run([GLREEL, *map(str, arguments)], capture_output=True, text=True,
                          timeout=PATIENCE)


def printed(*arguments):
    return json.loads(glreel(*arguments, "--json").stdout)


def texel(image, x, y):
    """With y from the bottom."""
    return image["data"][4 * (y * image["width"] + x):][:4]


def number(image, x, y):
    return int.from_bytes(texel(image, x, y), "little")


class Access(unittest.TestCase):
    def test_it_listens_on_loopback_only(self):
        tables = (Path("/proc/net", name) for name in ("tcp", "tcp6"))
        sockets = [line.split() for table in tables if table.exists()
                   for line in table.read_text().splitlines()]
        listening = [each[1] for each in sockets
                     if each[3] == "0A" and each[1].endswith(f":{server.port:04X}")]
        self.assertEqual(listening, [f"0100007F:{server.port:04X}"])

    def test_a_request_without_the_token_is_refused(self):
        token = server.root.strip("/")
        for root in "/", f"/{token[:-1]}/", f"/{token[:-1]}x/", f"/{token}0/", f"/?{token}/":
            for path in "", "main.js", "api/traces":
                response = server.request(root + path)
                self.assertEqual(response.status, 403, root + path)
                self.assertIn(b"token is missing or wrong", response.body)

    def test_a_foreign_host_is_refused_even_with_the_token(self):
        port = server.port
        statuses = {f"127.0.0.1:{port}": 200, f"localhost:{port}": 200, "": 403, "localhost": 403,
                    f"other.invalid:{port}": 403, f"localhost.other.invalid:{port}": 403,
                    f"127.0.0.1:{port + 1}": 403}
        for host, status in statuses.items():
            self.assertEqual(server.request(server.root, Host=host).status, status, host)

    def test_each_server_has_its_own_token(self):
        with Server(good, "--no-browser") as other:
            self.assertRegex(other.root, "^/[0-9a-f]{32}/$")
            self.assertEqual(other.request(server.root).status, 403)

    def test_no_file_is_served_by_its_path(self):
        for path in good, "good.reel", "../good.reel", "%2e%2e/good.reel", "page/main.ts", "api/":
            self.assertEqual(server.request(f"{server.root}{path}").status, 404, path)

    def test_only_get_is_served(self):
        self.assertEqual(server.request(server.root, "DELETE").status, 405)

    def test_the_page_may_load_nothing_from_elsewhere(self):
        policy = server.request(server.root).getheader("Content-Security-Policy")
        sources = {name: values for name, *values in map(str.split, policy.split(";"))}
        self.assertEqual(sources["default-src"], ["'none'"])
        self.assertEqual({value for name, values in sources.items() if name.endswith("-src")
                          for value in values}, {"'none'", "'self'"})


class BadRequests(unittest.TestCase):
    def test_a_bad_parameter_is_named(self):
        at = f"call={calls['left 0']}"
        for question, message in {
            "picture": "'call' is missing",
            "picture?call=-1": "'call' must be a whole number",
            "picture?call=99999999999999999999": "'call' must be a whole number",
            "picture?call=9999": f"no call 9999; its last is {calls['swap 2']}",
            "picture?call=1&call=2": "'call' is given twice",
            "picture?call=1&path=x": "there is no parameter 'path'",
            "picture?call=1&trace=2": "'trace' must be a whole number from 0 to 1",
            "picture?call=1&buffer=accum": "'buffer' must be one of color, depth, stencil",
            "calls?row=0&search=%f": "two hexadecimal digits",
            f"texture?{at}&texture=9": "there is no texture 9",
            f"texels?{at}&texture=1&level=1": "level 1 has no image",
            f"texels?{at}&texture=1&face=1": "'face' must be a whole number from 0 to 0",
            f"texels?{at}&texture=1&slice=1": "'slice' must be a whole number from 0 to 0",
            f"pixel?{at}&x=64&y=0": "outside the picture, which is 64x32",
            "residency?budget=1&policy=best": "there is no policy 'best'",
            f"heat-map?frame={FRAMES}": f"'frame' must be a whole number from 0 to {FRAMES - 1}",
        }.items():
            with self.subTest(question):
                response = server.finished(question)
                self.assertIn(response.status, (400, 422))
                self.assertIn(message, json.loads(response.body)["error"])

    def test_what_is_not_http_gets_an_error_and_harms_nothing(self):
        with socket.create_connection(("127.0.0.1", server.port), PATIENCE) as connection:
            connection.sendall(b"\x00\x01 hello\r\n\r\n")
            self.assertTrue(connection.recv(4096).startswith(b"HTTP/1.1 400"))
        self.assertEqual(server.request(server.root).status, 200)


class Answers(unittest.TestCase):
    def test_the_buffers_are_those_after_the_call(self):
        color = server.ask("picture", call=calls["left 1"])
        self.assertEqual([texel(color, x, y).hex() for x, y in
                          ((15, 15), (16, 15), (15, 16), (16, 16), (32, 0))],
                         [RED, GREEN, BLUE, WHITE, GREY])
        depth = server.ask("picture", call=calls["left 1"], buffer="depth")
        self.assertAlmostEqual(number(depth, 0, 0) & 0xFFFFFF, 0x800000, delta=1)
        self.assertEqual(number(depth, 32, 0), 5 << 24 | 0xFFFFFF)

    def test_coverage_tells_written_from_rejected(self):
        for draw, halves in ("left 1", [2, 0]), ("right 1", [0, 2]), ("hidden 1", [1, 1]):
            coverage = server.ask("coverage", call=calls[draw])
            self.assertEqual([number(coverage, x, 9) for x in (31, 32)], halves, draw)

    def test_overlays_are_of_the_frame_so_far(self):
        for call, fragments in ("right 1", 1), ("hidden 1", 2), ("swap 2", 2):
            overdraw = server.ask("overlay", call=calls[call], map="overdraw")
            self.assertEqual(struct.unpack("<HH", texel(overdraw, 40, 9)), (fragments, 1))
        levels = server.ask("overlay", call=calls["swap 1"], map="level")
        self.assertEqual([struct.unpack("<f", texel(levels, x, 9))[0] for x in (9, 40)], [0, 1])
        textures = server.ask("overlay", call=calls["swap 1"], map="texture")
        self.assertEqual([textures["draws"][number(textures, x, 9) - 1] for x in (9, 40)],
                         [[calls["left 1"], 1], [calls["right 1"], 2]])

    def test_texels_are_those_that_were_given(self):
        for texture, level, texels in ((1, 0, RED + GREEN + BLUE + WHITE), (2, 0, YELLOW * 16),
                                       (2, 1, CYAN * 4)):
            image = server.ask("texels", call=calls["swap 0"], texture=texture, level=level)
            self.assertEqual(image["data"].hex(), texels)

    def test_reports_are_those_of_the_command_line(self):
        self.assertEqual(server.ask("lint")["findings"], printed("lint", good)["findings"])
        self.assertEqual(server.ask("history", name=2), printed("textures", good, "--history", 2))
        self.assertEqual(server.ask("pixel", call=calls["left 1"], x=40, y=9),
                         printed("pixel", good, "--frame", 1, 40, 9))
        self.assertEqual(server.ask("bisect"), printed("bisect", good, bad))
        self.assertEqual(server.ask("state", call=calls["left 1"])["state"]["gl"],
                         printed("state", good, "--call", calls["left 1"])["gl"])
        self.assertEqual(server.ask("residency", budget=90)["frames"],
                         printed("residency", good, "--texture-memory", 90)["frames"])

    def test_rows_count_calls_where_numbers_skip(self):
        skipping = Scene()
        skipping.lines[calls["clear 0"]] = "1000 " + skipping.lines[calls["clear 0"]]
        with Server(skipping.write(folder / "skipping.reel"), "--no-browser") as own:
            lint = own.ask("lint")
            rules = [finding["rule"] for finding in lint["findings"]]
            self.assertEqual(lint["call_rows"][rules.index("incomplete-texture")],
                             calls["hidden 0"])
            self.assertEqual(own.ask("calls", call=500)["row"], calls["clear 0"])
            self.assertIn(b"no call 500; its next is 1000", own.finished("state?call=500").body)

    def test_questions_at_once_get_their_own_answers(self):
        def right_half(name):
            return texel(server.ask("picture", call=calls[name]), 40, 9).hex()
        names = [f"{draw} {frame}" for frame in (2, 0, 1) for draw in ("right", "left")] * 4
        with ThreadPoolExecutor(6) as pool:
            self.assertEqual(list(pool.map(right_half, names)), [CYAN, GREY] * 12)


class Command(unittest.TestCase):
    def test_it_gives_the_address_to_the_browser_and_ends_at_an_interrupt(self):
        opener, opened = folder / "xdg-open", folder / "opened"
        os.mkfifo(opened)
        opener.write_text(f'#!/bin/sh\necho "$1" >"{opened}"\n')
        opener.chmod(0o755)
        with Server(good, environment={**os.environ, "PATH": str(folder)}) as own:
            self.assertEqual(opened.read_text().strip(), own.address)
            own.process.send_signal(signal.SIGINT)
            self.assertEqual(own.process.wait(PATIENCE), 0)

    def test_bad_arguments_are_named(self):
        for arguments, message in (([folder / "none.reel"], "none.reel"),
                                   ([good, good.with_suffix(".txt")], "good.txt"),
                                   ([good, "--port", 65536], "from 0 to 65535"),
                                   ([good, "--port", server.port], "cannot listen on port")):
            result = glreel("view", "--no-browser", *arguments)
            self.assertEqual(result.returncode, 2)
            self.assertIn(message, result.stderr)

    def test_one_trace_cannot_be_compared(self):
        with Server(good, "--no-browser") as own:
            self.assertIn(b"there is one trace", own.finished("bisect").body)
