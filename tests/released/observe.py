"""What a release does, as plain data, seen only through its public interface."""

import hashlib
import io
import json
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np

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
