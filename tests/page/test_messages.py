"""Both ends use only the messages that are declared, and a stranger is reported."""

import json
import re
from typing import get_args

import pytest

from scf_explorer.files.folders import ASSETS
from scf_explorer.screen.protocol.messages import ACTIONS, Data, EntryKind, FieldGroup


def text_of(pattern):
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(ASSETS.glob(pattern)))


SCRIPTS, TEMPLATES = text_of("scripts/**/*.js"), text_of("templates/*.html")


def test_the_actions_that_the_browser_can_send_are_the_declared_ones():
    sent = {*re.findall(r'data-(?:do|choose)="(\w+)"', TEMPLATES), *re.findall(r'\bact\("(\w+)"', SCRIPTS)}
    by_key = set(re.findall(r'(?:" "|Arrow\w+): "([a-z_]+)"', SCRIPTS))
    assert by_key and sent | by_key == ACTIONS.keys()


def test_the_fields_in_the_markup_are_in_the_declared_groups():
    """Only a recording has stops, and it has no server."""
    named = re.findall(r'(?:data-set=|\bswitch\(|\bfield\()"(\w+)', TEMPLATES) + re.findall(
        r'act\("set", "(\w+)', SCRIPTS
    )
    assert {*named, "left", "right"} - {"stop"} == set(get_args(FieldGroup))


def test_the_scripts_act_on_every_declared_entry():
    assert set(re.findall(r'kind === "(\w+)"', text_of("scripts/frames.js"))) >= set(get_args(EntryKind))
    # The plots' entries are fields of the classes in scene.js.
    read = {*re.findall(r"data\.(\w+)", SCRIPTS), *re.findall(r"(?m)^  (\w+) = ", text_of("scripts/modules/scene.js"))}
    assert Data.__annotations__.keys() <= read


STRANGERS = [
    ({"action": "fly"}, "no action 'fly'"),
    ({"action": ["play"]}, "an action cannot be"),
    ({"act": "play"}, "no message like"),
    ("play", "no message like"),
    ({"action": "play", "arguments": [1]}, "play does not take 1"),
    ({"action": "play", "arguments": ""}, "arguments cannot be"),
    ({"action": "drag", "arguments": [0, "left", 1]}, "the x of drag"),
    ({"action": "select", "arguments": [[0.5], 1]}, "the nodes of select"),
    ({"action": "dialog", "arguments": ["help"]}, "the name of dialog"),
    ({"action": "set", "arguments": ["colour", "red"]}, "a field cannot be 'colour'"),
    ({"action": "set", "arguments": ["settings.colour", "red"]}, "no field for 'colour'"),
    ({"action": "set", "arguments": ["figure.view.pie", "true"]}, "no field for 'view.pie'"),
    ({"action": "set", "arguments": ["target", "middle"]}, "cannot be 'middle'"),
    ({"action": "set", "arguments": ["figure.which", "middle"]}, "cannot be 'middle'"),
    ({"action": "step", "arguments": ["teleport"]}, "no move 'teleport'"),
    ({"action": "download", "arguments": ["docx"]}, "no download 'docx'"),
]


@pytest.mark.parametrize(("message", "cause"), STRANGERS, ids=[cause for _, cause in STRANGERS])
def test_a_stranger_is_reported_on_the_page_and_in_the_log_and_changes_nothing(visit, caplog, message, cause):
    page = visit("seed=1&sweeps=1")
    page.finish()
    before = page.session.painting
    assert cause in json.loads(page.explorer.answer(message))["changes"]["text:message"]
    assert "MessageError" in caplog.text and cause in caplog.text
    page.rest()
    assert page.session.painting is before
