"""The released settings of a fit, which Python, the command line and the address share."""

DEFAULTS = {
    "model": "scf",
    "edge_model": "auto",
    "degree_corrected": False,
    "self_loops": False,
    "clusters": None,
    "max_clusters": None,
    "alpha": 1.0,
    "edge_prior": None,
    "algorithm": "threshold",
    "chains": 4,
    "sweeps": None,
    "warmup": None,
    "seconds": None,
    "seed": None,
}

# Every setting away from its default, and all of them compatible.
CHANGED = {
    "model": "disassortative",
    "edge_model": "poisson",
    "degree_corrected": True,
    "self_loops": True,
    "clusters": 2,
    "max_clusters": 3,
    "alpha": 0.5,
    "edge_prior": (2.0, 3.0),
    "algorithm": "published",
    "chains": 2,
    "sweeps": 12,
    "warmup": 4,
    "seconds": 600.0,
    "seed": 7,
}


def settings_of(run):
    return {name: getattr(run.settings, name) for name in DEFAULTS}


def flags_for(keywords):
    words = []
    for name, value in keywords.items():
        words.append("--" + name.replace("_", "-"))
        if value is not True:
            words += value if isinstance(value, tuple) else [value]
    return words


def query_for(keywords, prefix=""):
    texts = {name: ",".join(map(str, v)) if isinstance(v, tuple) else str(v).lower() for name, v in keywords.items()}
    return "&".join(f"{prefix}{name}={text}" for name, text in texts.items())


ON_2X2 = DEFAULTS | {"edge_model": "bernoulli"}
"""A run holds each choice as it was made."""
