"""What a release does, as plain data, seen only through its public interface."""

import hashlib
import io
import json
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np

import scf_explorer as scf
from scf_explorer.cli import main

HERE = Path(__file__).parent
NETWORKS = HERE / "networks"


def saved_path(name):
    return HERE.parent / "saved" / f"{name}.scf"


def attempt(*words):
    """A command's status, output and errors. The files in networks/ go by their bare names."""
    with chdir(NETWORKS), redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return status, out.getvalue(), err.getvalue()


def output(*words):
    status, out, err = attempt(*words)
    assert status == 0, err
    return out


def json_of(*words):
    return json.loads(output(*words, "--json"))


def digest(value):
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def contents(path):
    """A saved run's document, and its arrays as lists."""
    with np.load(path) as parts:
        arrays = {name: parts[name].tolist() for name in parts.files if name != "scf-run.json"}
        return json.loads(parts["scf-run.json"]), arrays


def _chain(chain, arrays, folder):
    counts = {
        name: {str(k): count for k, count in enumerate(arrays[f"{folder}window/{name}"]) if count}
        for name in ("k_counts", "k_nonempty_counts")
    }
    return {
        **chain,
        **counts,
        "labels": " ".join(map(str, arrays[f"{folder}labels"])),
        "history": digest([arrays[f"{folder}history/labels"], arrays[f"{folder}history/k"]]),
        "samples": digest(arrays[f"{folder}window/samples"]),
    }


def outcome(path):
    """The chains in a saved run, and the answer that they give."""
    (document, arrays), run = contents(path), scf.load(path)
    return {
        "settings": document["settings"],
        "chains": [_chain(chain, arrays, f"chains/{index}/") for index, chain in enumerate(document["chains"])],
        "summary": document["summary"],
        "estimate": " ".join(map(str, arrays["summary/estimate"])),
        "densities": run.block_densities[["from", "to", "mean", "low", "high"]].to_numpy().tolist(),
    }


def outcome_of_run(run, folder):
    run.save(folder / "outcome.scf")
    return outcome(folder / "outcome.scf")


def outcome_of_command(words, folder):
    output(*words, "--save", folder / "outcome.scf")
    return outcome(folder / "outcome.scf")


def keywords_for(flags):
    """Flags such as "--clusters 2 --self-loops" as Python takes them."""
    keywords = {}
    for name, *words in map(str.split, flags.split("--")[1:]):
        values = tuple(json.loads(word) if word[0].isdigit() else word for word in words)
        keywords[name.replace("-", "_")] = values[0] if len(values) == 1 else values or True
    return keywords


def shown(name):
    """All that `show` reports, but for its sentences."""
    report = json_of("show", saved_path(name))
    del report["network"]["notes"], report["diagnostics"]["verdict"], report["predictive_check"]["verdict"]
    for partition in report["top_partitions"]:
        partition["clusters"] = digest(partition["clusters"])
    return report


def network_of(run, folder):
    run.save(folder / "network.scf")
    document, arrays = contents(folder / "network.scf")
    network, ties = document["network"], [arrays[f"network/{name}"] for name in ("sources", "targets", "weights")]
    return {
        "name": network["name"],
        "directed": network["directed"],
        "nodes": len(network["labels"]),
        "edges": len(ties[0]),
        "weight": sum(ties[2]),
        "ties": digest([network["labels"], ties]),
        "groupings": {name: digest(groups) for name, groups in network["groupings"].items()},
    }


def tables_of(run):
    return {name: getattr(run, name).to_numpy().tolist() for name in ("membership", "co_clustering")}
