"""The page's server side, driven as the browser drives it."""

import base64
import json
import re
import time

from scf_explorer.page.explorer import Explorer
from scf_explorer.page.features.lessons import read_lessons
from scf_explorer.page.host.markup import page_markup
from scf_explorer.page.session.request import Request
from scf_explorer.page.setup.address import Setup, parse_query
from scf_explorer.page.setup.server_options import ServerLimits
from scf_explorer.run import as_run

# The browser refuses a frame with an entry of these kinds that no element follows.
NEED_AN_ELEMENT = ("text:", "html:", "show:", "enable:")
FOLLOWED = {":".join(found) for found in re.findall(r'data-(\w+)="([\w.-]+)"', page_markup({}))}


def eventually(condition, between=lambda: None):
    for _ in range(12_000):
        if condition():
            return
        between()
        time.sleep(0.01)
    raise AssertionError("it never happened")


class Driver:
    def __init__(self, query, first=None, limits=None, workspace=None, place=""):
        self.explorer = Explorer(first or Request(Setup()), read_lessons(), limits or ServerLimits())
        self.session, self.picture, self.files = self.explorer.session, {}, []
        self.explorer.start(parse_query(query), workspace, place)
        self.until(lambda: self.session.painting and not self.session.task)

    def send(self, *action):
        message = {"action": action[0], "arguments": list(action[1:])} if action else {}
        frame = json.loads(self.explorer.answer(message))
        assert not {key for key in frame["changes"] if key.startswith(NEED_AN_ELEMENT)} - FOLLOWED
        self.picture |= frame["changes"]
        self.files += frame["files"]
        return frame

    def until(self, condition):
        eventually(condition, self.send)
        self.send()

    def rest(self):
        self.session.playing = False
        self.send()
        self.until(lambda: self.session.at_rest)

    def finish(self):
        self.send("set", "speed", "100")
        self.until(lambda: not self.session.playing)
        self.rest()

    def upload(self, name, content, slot="network"):
        self.send("upload", slot, name, 0, base64.b64encode(content).decode(), True)
        self.until(lambda: not self.explorer.upload.busy)

    def run_upload(self):
        self.send("upload_run")
        self.until(lambda: not self.session.task and self.session.painting)

    def do(self, *action):
        """Act, and wait for the change that it makes."""
        self.send(*action)
        self.until(lambda: not self.session.task and self.session.painting)

    def check(self):
        self.finish()
        self.do("check")
        self.send("dialog")

    @property
    def address(self):
        return self.picture["data:address"]

    @property
    def kept(self):
        """The entries of "Your work"."""
        return [label for label in self.session.workspace.labels() if label.title]

    @property
    def runs(self):
        return tuple(map(as_run, self.session.painting.runs))
