"""The cases whose results are recorded. Add to them, but change none."""

FITS = [
    "2x2 --seed 1 --sweeps 1200",
    "2x2 --seed 2 --sweeps 600 --model sbm --chains 2",
    "2x2 --seed 3 --sweeps 600 --algorithm published --chains 2",
    "2x2 --seed 4 --sweeps 400 --model sbm --clusters 2 --chains 5",
    "2x2 --seed 0 --sweeps 50 --clusters 1 --chains 1",
    "sampson --seed 1 --sweeps 5000 --chains 1",
    "sampson --seed 2 --sweeps 600 --model sbm --algorithm published --chains 2",
    "sampson --seed 3 --sweeps 400 --clusters 3 --algorithm published --chains 2",
    "sampson --seed 4 --sweeps 400 --alpha 0.3 --edge-prior 0.5 2 --warmup 100 --chains 2",
    "sampson --seed 5 --sweeps 400 --edge-model poisson --max-clusters 3 --warmup 0 --chains 2",
    "sampson --seed 18446744073709551617 --sweeps 300 --degree-corrected --chains 1",
    "karate --seed 1 --sweeps 400 --chains 2",
    "karate --seed 2 --sweeps 400 --clusters 2 --chains 2",
    "karate --seed 3 --sweeps 400 --edge-model bernoulli --chains 2",
    "karate --seed 4 --sweeps 400 --model sbm --degree-corrected --chains 2",
    "karate --seed 5 --sweeps 300 --degree-corrected --algorithm published --edge-prior 2 0.5 --chains 1",
    "karate --seed 6 --sweeps 300 --cutoff 2 --alpha 4 --chains 1",
    "lesmis --seed 1 --sweeps 200 --chains 2",
    "lesmis --seed 2 --sweeps 200 --model sbm --edge-model bernoulli --chains 1",
    "lesmis --seed 3 --sweeps 200 --degree-corrected --clusters 5 --chains 1",
    "lesmis --seed 4 --sweeps 200 --algorithm published --chains 1",
    "southern-women --seed 1 --sweeps 400 --model disassortative --chains 2",
    "southern-women --seed 2 --sweeps 400 --model disassortative --algorithm published --chains 2",
    "southern-women --seed 3 --sweeps 300 --model disassortative --degree-corrected --clusters 3 --chains 1",
    "directed.net --seed 1 --sweeps 600 --chains 2",
    "directed.net --seed 2 --sweeps 400 --model disassortative --edge-model poisson --chains 1",
    "directed.net --seed 3 --sweeps 400 --undirected --model sbm --max-clusters 2 --chains 1",
    "directed-weighted-loops.net --seed 1 --sweeps 400 --chains 1",
    "directed-weighted-loops.net --seed 2 --sweeps 400 --self-loops --degree-corrected --chains 2",
    "directed-weighted-loops.net --seed 3 --sweeps 400 --self-loops --model sbm --chains 1",
    "directed-weighted-loops.net --seed 4 --sweeps 400 --self-loops --edge-model bernoulli --algorithm published",
    "loops.net --seed 1 --sweeps 600 --self-loops --chains 2",
    "weighted-loops.net --seed 1 --sweeps 400 --self-loops --edge-prior 2 3 --chains 1",
    "weighted-loops.net --seed 2 --sweeps 400 --self-loops --degree-corrected --model sbm --chains 1",
    "isolated.csv --seed 1 --sweeps 600 --chains 2",
    "isolated.csv --seed 2 --sweeps 400 --degree-corrected --chains 1",
    # More clusters than the network has, so that resplit is often a close call.
    "loops.net --seed 2 --sweeps 2000 --clusters 3 --chains 1",
    "directed.net --seed 4 --sweeps 2000 --clusters 4 --model sbm --chains 1",
    # The schedule of moves changes above 60 nodes, and the start above 100.
    "nodes-60.net --seed 1 --sweeps 200 --chains 1",
    "nodes-60.net --seed 2 --sweeps 200 --clusters 3 --chains 1",
    "nodes-61.net --seed 1 --sweeps 200 --chains 1",
    "nodes-61.net --seed 2 --sweeps 200 --clusters 3 --chains 1",
    "nodes-100.net --seed 1 --sweeps 150",
    "nodes-100.net --seed 2 --sweeps 150 --model sbm --max-clusters 6 --chains 1",
]

# By their names in tests/saved.
SAVED_FITS = {
    "version-1-scf": "sampson --seed 1 --sweeps 1100 --chains 2",
    "version-1-sbm-poisson": "karate --seed 2 --sweeps 120 --model sbm --warmup 40 --chains 2",
    "version-1-disassortative": "southern-women --seed 3 --sweeps 120 --model disassortative --warmup 40 --chains 1",
    "version-1-degree-corrected": "weighted-loops.net --seed 4 --sweeps 120 --degree-corrected --warmup 9 --chains 1",
    "version-1-directed-loops": "directed-weighted-loops.net --seed 5 --sweeps 120 --self-loops --warmup 40",
    "version-1-published": "2x2 --seed 6 --sweeps 120 --algorithm published --max-clusters 4 --warmup 0 --chains 2",
    "version-1-fixed-k": "loops.net --seed 7 --sweeps 120 --clusters 2 --alpha 2 --edge-prior 0.5 2 --warmup 40",
    "version-1-warming-up": "nodes-61.net --seed 8 --sweeps 21 --chains 2",
}
SAVED_PAGES = {"version-1-page-mid-sweep": "network=sampson&seed=9&sweeps=40"}
SAVED = ["version-1", *SAVED_FITS, *SAVED_PAGES]
MORE_SWEEPS = 150

PLANTED = [
    "network=planted",
    "network=planted&planted.nodes=50&planted.groups=3&planted.inside=6.5&planted.outside=1.5&planted.seed=7",
    "network=planted&planted.nodes=50&planted.groups=3&planted.inside=6.5&planted.outside=1.5&planted.seed=8",
]
