"""The main paths of both pages, in headless Firefox."""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack

import pytest
from helpers import made_up_stems

import morfessor_cat as mc
from morfessor_cat.apps.explorer.page import lexicon_page
from morfessor_cat.io.corpus.gold import read_analyses

ENTER, RIGHT, UP = "\ue006", "\ue014", "\ue013"
PREFERENCES = {
    "marionette.port": 0,  # any that is free
    "network.dns.disabled": True,  # Firefox would call its makers.
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "dom.ipc.processPrelaunch.enabled": False,
    "browser.newtabpage.enabled": False,
}


def until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


class Firefox:
    """Playwright drives only its own build, so this speaks Marionette: sized JSON on a socket."""

    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self.send("NewSession")

    def _receive(self):
        size = b""
        while (digit := self._stream.read(1)).isdigit():
            size += digit
        return json.loads(self._stream.read(int(size)))

    def send(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._receive()
        assert not error, error
        return result.get("value") if isinstance(result, dict) else result

    def evaluate(self, expression):
        return self.send("ExecuteScript", script=f"return {expression}", args=[])

    def text(self, selector):
        return self.evaluate(f"document.querySelector({selector!r})?.innerText ?? ''")

    def click(self, selector):
        (element,) = self.send("FindElement", using="css selector", value=selector).values()
        self.send("ElementClick", id=element)

    def type(self, keys):
        """Each once the page is ready for it."""
        for key in [*keys, None]:
            until(lambda: self.evaluate("document.body.ariaBusy") != "true")
            strokes = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp") if key]
            self.send("PerformActions", actions=[{"type": "key", "id": "keys", "actions": strokes}])


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Firefox on PATH")
    profile = tmp_path_factory.mktemp("firefox")
    lines = (f"user_pref({json.dumps(pair)[1:-1]});\n" for pair in PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with ExitStack() as stack:
        process = stack.enter_context(
            subprocess.Popen(command, env=os.environ | {"HOME": str(profile)})
        )
        stack.callback(process.kill)
        port_file = profile / "MarionetteActivePort"
        port = int(until(lambda: port_file.exists() and port_file.read_text()))
        connection = stack.enter_context(socket.create_connection(("127.0.0.1", port), 120))
        yield Firefox(stack.enter_context(connection.makefile("rwb")))


def test_a_sitting(firefox, serve, templatic, tmp_path):
    firefox.send("Navigate", url=serve(templatic).address)
    word = until(lambda: firefox.text("#word"))
    firefox.type([ENTER, ENTER, "u", "s"])
    assert read_analyses(tmp_path / "known.tsv") == {word: [templatic.segment(word)]}
    firefox.type(["/", "o", "x", ENTER, ENTER, UP, " "])
    morphs = ["o", "x"] if read_analyses(tmp_path / "known.tsv")["ox"] == [["ox"]] else ["ox"]
    firefox.type([ENTER])
    firefox.click("#finish")
    assert "Saved" in until(lambda: firefox.text("#farewell"))
    assert mc.load(tmp_path / "taught.morfcat").segment("ox") == morphs


def test_a_look_at_the_lexicon(firefox, templatic, tmp_path):
    (path := tmp_path / "page.html").write_text(lexicon_page(templatic, "m", ["-l", "m"]), "utf-8")
    firefox.send("Navigate", url=path.as_uri())
    firefox.click("#search")
    firefox.type((stem := made_up_stems(12)[1]).upper() + "mi")
    assert firefox.text("#word h2") == f"{stem}mi" and f"{stem}tuka" in firefox.text("#forms")
    firefox.click('#template button[name="mi/SUF"]')
    firefox.type([RIGHT])
    assert firefox.text("#morph h2") == "tu suffix"
    firefox.send("Refresh")
    firefox.send("Back")
    until(lambda: firefox.text("#morph h2") == "mi suffix")
    assert firefox.evaluate("document.querySelector('#plot .name').getBBox().width") > 0
