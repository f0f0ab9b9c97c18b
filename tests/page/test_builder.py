import json
import zipfile

import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.networks.blocks import Blocks
from scf_explorer.page.features.builder import PRESETS
from scf_explorer.page.setup.address import Setup, parse_query, read_address, write_address
from scf_explorer.page.workspace.items import Label, Layout
from scf_explorer.page.workspace.packing import packed, read_label

CORE = "network=blocks&blocks.sizes=10,30&blocks.densities=0.9,0.4;0.4,0.05&blocks.seed=1"


def ties(page):
    network = page.session.stage.network
    return list(zip(network.sources.tolist(), network.targets.tolist(), strict=True))


def test_the_address_and_python_draw_the_same_network_and_both_sides_are_scored(visit):
    page = visit(f"{CORE}&seed=1&sweeps=3000")
    assert page.address.startswith(CORE) and not page.picture["text:message"]
    assert ties(page) == list(scf.simulate([10, 30], [[0.9, 0.4], [0.4, 0.05]], seed=1).edges)
    page.finish()
    assert page.picture["value:blocks.preset"] == "core"
    assert "exactly" in page.picture["text:left.agreement"] and "NMI" in page.picture["text:right.agreement"]


def test_fields_change_the_model_and_the_address_holds_it(visit):
    page = visit(CORE)
    for field, text in (("groups", "3"), ("size.2", "5"), ("density.2.0", "0,25"), ("fade", "0.3"), ("seed", "7")):
        page.do("set", f"blocks.{field}", text)
    wanted = Blocks((10, 30, 5), ((0.9, 0.4, 0.25), (0.4, 0.05, 0.4), (0.25, 0.4, 0.05)), 0.3, 7)
    assert page.session.stage.setup.blocks == read_address(parse_query(page.address))[0].blocks == wanted
    assert page.picture["value:blocks.density.0.2"] == "0.25"


def test_fading_loses_the_structure_and_moves_no_node(visit):
    page = visit("network=blocks&seed=1&sweeps=3000")
    places = page.session.stage.positions
    page.do("set", "blocks.fade", "1")
    page.finish()
    assert np.array_equal(page.session.stage.positions, places)
    assert [page.picture[f"text:{side}.headline"][4:] for side in ("left", "right")] == ["finds no structure"] * 2


@pytest.mark.parametrize(
    ("name", "finding"),
    [("communities", "communities"), ("sides", "roles"), ("core", "roles"), ("nothing", "no structure")],
)
def test_a_preset_is_what_it_is_called(visit, name, finding):
    page = visit("network=blocks&blocks.fade=1&seed=1&sweeps=3000")
    page.do("set", "blocks.preset", name)
    page.finish()
    assert page.session.stage.setup.blocks == PRESETS[name].blocks
    assert page.picture["text:left.headline"] == f"SBM finds {finding}"


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("size.0", "99999999999", "size of group A must be a whole number from 1 to 10,000"),
        ("size.0", "9999", "10,000 nodes"),
        ("size.0", "9000", "edges"),
        ("size.1", "", "whole number"),
        ("density.0.1", "1.5", "from 0 to 1"),
        ("density.0.1", "nan", "from 0 to 1"),
        ("groups", "9", "from 1 to 8"),
        ("fade", "2", "from 0 to 1"),
    ],
)
def test_a_bad_field_is_refused_at_once_and_put_back(visit, field, text, cause):
    page = visit(CORE)
    before = page.picture[f"value:blocks.{field}"]
    changes = page.send("set", f"blocks.{field}", text)["changes"]
    assert cause in changes["text:message"] and changes[f"value:blocks.{field}"] == before
    assert not page.session.task


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("blocks.sizes=100000,100000", "10,000"),
        ("blocks.sizes=1,1,1,1,1,1,1,1,1", "up to 8 groups"),
        ("blocks.sizes=5,5&blocks.densities=2,0;0,2", "from 0 to 1"),
        ("blocks.sizes=5,5&blocks.densities=0.5", "2 × 2"),
        ("blocks.sizes=", "whole number"),
    ],
)
def test_a_bad_address_gets_its_cause_and_the_default(query, cause):
    setup, (problem,) = read_address(parse_query(f"network=blocks&{query}"))
    assert cause in problem and setup == Setup("blocks")


def test_work_is_kept_with_its_block_model_and_older_work_has_none(tmp_path):
    setup, path = read_address(parse_query(CORE))[0], tmp_path / "layout-a.zip"
    path.write_bytes(packed(Label("layout-a", setup), Layout(np.zeros((40, 2)))))
    assert write_address(read_label(path).setup) == parse_query(CORE)
    with zipfile.ZipFile(path) as parts:
        document = json.loads(parts.read("label.json"))
    del document["label"]["setup"]["blocks"]
    with zipfile.ZipFile(path, "w") as parts:
        parts.writestr("label.json", json.dumps(document))
    assert read_label(path).setup.blocks == Blocks()
