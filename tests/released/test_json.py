"""The keys and types of what `--json` prints."""

from tests.released.observe import json_of

NUMBER = int | float
# In a shape, the key `str` stands for every key, and a list's one entry for every entry.
NETWORK = {
    **dict.fromkeys(["nodes", "edges", "pairs", "self_loops"], int),
    **dict.fromkeys(["directed", "weighted"], bool),
    "total_weight": NUMBER,
    "notes": [str],
}
CHECK = dict.fromkeys(["observed", "low", "high"], float)
SERIES = dict.fromkeys(["log_mass", "k", "k_nonempty"], float)
REPORT = {
    "network": NETWORK,
    "settings": {
        **dict.fromkeys(["model", "edge_model", "algorithm"], str),
        **dict.fromkeys(["degree_corrected", "self_loops"], bool),
        **dict.fromkeys(["max_clusters", "chains", "sweeps", "warmup", "seed"], int),
        "clusters": int | None,
        "seconds": float | None,
        "alpha": float,
        "edge_prior": [float],
    },
    **{name: {str: float} for name in ("k", "k_nonempty", "k_error", "k_nonempty_error")},
    "top_partitions": [{"share": float, "error": float, "clusters": [[str]]}],
    "estimate": {
        "clusters": [[str]],
        "densities": [{"from": int, "to": int, "mean": float, "low": float, "high": float}],
    },
    "known_groups": {str: {"nmi": float, "adjusted_rand": float, "differing": int}},
    "moves": {str: {"proposed": int, "accepted": int}},
    "sampling_seconds": float,
    "converged": bool,
    "diagnostics": {
        "verdict": str,
        "rhat": SERIES,
        "ess": SERIES,
        "disagreement": float,
        "sweeps": [int],
        "warmup": [int],
        "warming_up": bool,
        "interrupted": bool,
    },
    "predictive_check": {"degree_spread": CHECK, "clustering": CHECK, "verdict": str},
}


def assert_shape(value, shape, where=""):
    if isinstance(shape, dict):
        assert isinstance(value, dict) and value, where
        for key, inner in (dict.fromkeys(value, shape[str]) if str in shape else shape).items():
            assert key in value, f"{where}/{key} is gone"
            assert_shape(value[key], inner, f"{where}/{key}")
    elif isinstance(shape, list):
        assert isinstance(value, list) and value, where
        for entry in value:
            assert_shape(entry, shape[0], where)
    else:
        assert isinstance(value, shape) and isinstance(value, bool) == (shape is bool), where


def test_info():
    assert_shape(json_of("info", "isolated.csv"), NETWORK | {"labels": [str]})


def test_fit_show_and_resume(tmp_path):
    path = tmp_path / "run.scf"
    # The cut-off makes a note, so that no list is empty.
    options = "--cutoff 1 --max-clusters 6 --warmup 50 --sweeps 400 --chains 2 --seed 1"
    fitted = json_of("fit", "karate", *options.split(), "--save", path)
    assert_shape(fitted, REPORT)
    assert json_of("show", path) == fitted
    assert_shape(json_of("resume", path, "--sweeps", 5, "--save", path), REPORT)


def test_a_very_short_run_has_null_errors():
    report = json_of("fit", "2x2", "--sweeps", 1, "--chains", 1, "--seed", 1)
    assert {*report["k_error"].values(), *report["k_nonempty_error"].values()} == {None}


def test_one_chain_with_no_fault_has_a_null_verdict():
    assert json_of("fit", "2x2", "--clusters", 2, "--sweeps", 2000, "--chains", 1, "--seed", 1)["converged"] is None
