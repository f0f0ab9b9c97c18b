"""A visitor without a browser: a real websocket client that asks for each frame once it has the last."""

import asyncio
import json
import re
import time
from uuid import uuid4

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect


def _encoded(value):
    if isinstance(value, dict):
        return {"type": "map", "entries": [[key, _encoded(item)] for key, item in value.items()]}
    return value


class Student:
    def __init__(self):
        self.frames, self.files, self.picture = 0, 0, {}

    async def open(self, url):
        html = (await AsyncHTTPClient().fetch(url, request_timeout=120)).body.decode()
        token = re.search(r'"token": ?"([^"]+)"', html)[1]
        address = url.replace("http", "ws", 1).partition("?")[0] + "ws"
        request = HTTPRequest(address, headers={"Cookie": f"scf_explorer_visitor={uuid4().hex}"})
        self._socket = await websocket_connect(request, subprotocols=["bokeh", token], max_message_size=2**28)
        await self._receive('"ACK"')
        await self._send("PULL-DOC-REQ", {})
        roots = (await self._receive('{"doc"'))["doc"]["roots"]
        self._model = next(root["id"] for root in roots if "esm" in root["name"].lower())
        await self._event("document_ready", {})
        await self.ask({"fresh": True})
        return self

    async def ask(self, message):
        await self._event("data_event", {"model": {"id": self._model}, "data": _encoded(message)})
        event = (await self._receive("esm_event"))["events"][0]
        frame = json.loads(dict(event["msg_data"]["values"]["entries"])["data"])
        self.frames += "text:sweep" in frame["changes"]
        self.files += len(frame["files"])
        self.picture |= frame["changes"]
        return frame["wait"]

    async def act(self, action, *arguments):
        return await self.ask({"action": action, "arguments": list(arguments)})

    async def until(self, condition):
        while not condition():
            await asyncio.sleep(await self.ask({}))

    async def watch(self, seconds):
        """At full speed."""
        await self.act("set", "speed", "100")
        until = time.monotonic() + seconds
        await self.until(lambda: time.monotonic() >= until)

    def close(self):
        self._socket.close()

    async def _event(self, name, values):
        data = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        await self._send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}]}
        )

    async def _send(self, kind, content):
        for part in ({"msgid": uuid4().hex, "msgtype": kind}, {}, content):
            await self._socket.write_message(json.dumps(part))

    async def _receive(self, mark):
        while True:
            message = await self._socket.read_message()
            assert message is not None, "the server closed the connection"
            if isinstance(message, str) and mark in message[:200]:
                return json.loads(message)
