"""No slip of the keyboard replaces an input, or a file that we did not save."""

import shutil
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import scf_explorer as scf
from scf_explorer import api
from scf_explorer.cli import arguments, main

SAVED = Path(__file__).parents[1] / "saved"
TIES = "source,target\nAnn,Bo\nBo,Cy\nCy,Ann\nCy,Di\n"
NODES = "id,team,x,y,colour\nAnn,a,0,0,red\nBo,a,0,1,red\nCy,b,1,0,blue\nDi,b,1,1,blue\n"
QUICK = {"sweeps": 5, "chains": 1, "seed": 1}


@pytest.fixture(autouse=True)
def files(in_an_empty_folder):
    for name, text in {"ties.csv": TIES, "nodes.csv": NODES, "thesis.tex": "Chapter 1"}.items():
        Path(name).write_text(text)
    scf.fit("ties.csv", nodes="nodes.csv", save="run.scf", **QUICK)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def is_refused(line, capsys):
    before = contents()
    return main(line.split()) == 2 and "would be lost" in capsys.readouterr().err and contents() == before


@pytest.mark.parametrize("command", ["fit ties.csv --nodes nodes.csv", "compare ties.csv", "resume run.scf"])
@pytest.mark.parametrize("target", ["ties.csv", "nodes.csv", "thesis.tex"])
def test_save_replaces_only_what_we_saved_and_says_so_before_reading(command, target, capsys, monkeypatch):
    monkeypatch.delattr(arguments, "read_network")
    assert is_refused(f"{command} --save {target}", capsys)


@pytest.mark.parametrize("target", ["ties.csv", "thesis.tex"])
def test_so_does_python(target, monkeypatch):
    before = contents()
    monkeypatch.delattr(api, "read_network")
    fits = (lambda path, call=call: call("ties.csv", save=path) for call in (scf.fit, scf.compare))
    for save in (*fits, scf.load("run.scf").save, scf.load(SAVED / "comparison-version-2.scf").save):
        with pytest.raises(scf.InputError, match="would be lost"):
            save(target)
    assert contents() == before


@pytest.mark.parametrize("name", ["ties.csv", "nodes.csv"])
@pytest.mark.parametrize("way", ["name", "detour", "symbolic link", "hard link", "moved", "edited", "resumed"])
def test_an_export_replaces_no_input_by_whatever_path(name, way, capsys):
    target = {"name": name, "detour": f"sub/../{name}", "edited": name, "resumed": name}.get(way, "other.csv")
    Path("sub").mkdir()
    if way == "symbolic link":
        Path(target).symlink_to(name)
    elif way == "hard link":
        Path(target).hardlink_to(name)
    elif way == "moved":
        Path(name).rename(target)
    elif way == "edited":
        Path(name).write_text(Path(name).read_text() + "\n")
    elif way == "resumed":
        scf.load("run.scf").resume(1).save("run.scf")
    assert is_refused(f"export run.scf -o {target}", capsys)
    with pytest.raises(scf.InputError, match="was read as the n"):
        scf.load("run.scf").export(target, table="k")


@pytest.mark.parametrize("option", ["positions", "palette"])
def test_nor_a_table_of_positions_or_colours(option, capsys):
    Path("look.csv").write_text(NODES.replace("team", "side"))
    Path("look.svg").symlink_to("look.csv")
    assert is_refused(f"figure run.scf --{option} look.csv -o look.svg", capsys)


@pytest.mark.parametrize("line", ["export {} -o {}", "figure {} -o {}", "handout 1 -o {1}"])
def test_nor_a_saved_run_under_another_suffix(line, capsys):
    name = shutil.copy("run.scf", "run.svg" if line.startswith("figure") else "run.html")
    assert is_refused(line.format(name, name), capsys)


def test_a_comparison_spares_its_inputs_and_is_spared_by_its_runs(capsys):
    scf.compare("ties.csv", strategy="simple", save="models.scf", **QUICK)
    assert is_refused("export models.scf -o ties.csv", capsys) and is_refused("export models.scf -o thesis.tex", capsys)
    assert [main(["export", "models.scf", "-o", "scores.tex"]) for _ in range(2)] == [0, 0]
    loaded = scf.load("models.scf")
    for run in loaded.runs:
        with pytest.raises(scf.InputError, match="was read as the comparison"):
            run.save("models.scf")
    loaded.save("models.scf")
    assert scf.load("models.scf").verdict == loaded.verdict


def test_a_run_that_did_not_note_its_inputs_still_spares_them(capsys):
    old = scf.load(shutil.copy(SAVED / "version-3.scf", "old.scf"))
    Path("people.csv").write_text("who,age\n" + "".join(f"{name},40\n" for name in old.network.labels))
    Path(old.network.name).write_text("edited since")
    old.resume(1).save("old.scf")
    assert is_refused("export old.scf -o people.csv", capsys) and is_refused(
        f"export old.scf -o {old.network.name}", capsys
    )
    assert [main(f"export old.scf -o out.csv --table {table}".split()) for table in ("nodes", "k", "nodes")] == [0] * 3


def test_so_does_a_run_of_a_data_frame_or_a_graph():
    nx.write_graphml(nx.from_pandas_edgelist(pd.read_csv("ties.csv")), "ties.graphml")
    for source, name in ((pd.read_csv("ties.csv"), "ties.csv"), (nx.read_graphml("ties.graphml"), "ties.graphml")):
        run = scf.fit(source, **QUICK)
        for target in (name, "nodes.csv"):
            with pytest.raises(scf.InputError, match="has data on this network"):
                run.export(target)
    for name, table in [
        ("out.graphml", None),
        ("out.gexf", None),
        *(("out.csv", table) for table in ("nodes", "predictions", "clusters")),
    ] * 2:
        run.export(name, table=table)


def test_our_own_files_and_empty_ones_are_replaced_and_no_path_is_saved(tmp_path):
    Path("empty").touch()
    lines = ["resume run.scf --sweeps 2 --save run.scf", "resume run.scf --sweeps 2 --save empty"]
    assert [main(line.split()) for line in (*lines, *["export run.scf -o out.csv"] * 2)] == [0] * 4
    assert scf.load("empty").sweeps == 9 and tmp_path.name not in repr(scf.load("empty").network.inputs)
