"""The cases whose results were recorded with commit 4a336f7."""

# By their names in tests/saved.
SAVED = ["version-1"] + [
    f"version-1-{name}"
    for name in (
        "scf", "sbm-poisson", "disassortative", "degree-corrected", "directed-loops", "published", "fixed-k",
        "warming-up", "page-mid-sweep",
    )
]  # fmt: skip

PLANTED = [
    "network=planted",
    "network=planted&planted.nodes=50&planted.groups=3&planted.inside=6.5&planted.outside=1.5&planted.seed=7",
    "network=planted&planted.nodes=50&planted.groups=3&planted.inside=6.5&planted.outside=1.5&planted.seed=8",
]
