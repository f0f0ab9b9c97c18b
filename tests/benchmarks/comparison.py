"""How often a comparison is right, how long it takes, and whether the evidence's error is honest.

python -m tests.benchmarks.comparison [findings] [time] [errors]
"""

import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np

import scf_explorer as scf
from sampler.precompile import compile_kernels
from tests.benchmarks.common import NETWORKS, table, timed
from tests.benchmarks.drawn import STRUCTURES, with_structure

DRAWS = 20
# The rules were settled on the seeds below this.
FIRST_SEED = 100
SIZES = (60, 100, 200, 400)
BUNDLED = ("2x2", "sampson", "karate", "southern-women")
REAL = ("dolphins", "polbooks", "football", "jazz", "email-eu-core", "polblogs")
REPEATED = [
    ("sampson", {}),
    ("sampson", {"model": "sbm", "priors": "learned"}),
    ("karate", {"model": "sbm", "priors": "learned"}),
    ("southern-women", {"priors": "learned", "degree_corrected": True}),
]


def judged(name, seed):
    with ThreadPoolExecutor(1) as one_core:
        one_core.turn_seconds = 0.3
        result = scf.compare(with_structure(name, SIZES[seed % len(SIZES)], seed), seed=seed, executor=one_core)
    return result.finding + " (doubted)" * result.judgement.roles_follow_degree, result.by


def findings(processes):
    row = table("Drawn with", "Finding", f"Right, of {DRAWS}", "Otherwise", "Judged by evidence")
    seeds = range(FIRST_SEED, FIRST_SEED + DRAWS)
    for name, (right, _) in STRUCTURES.items():
        found, measures = zip(*processes.map(judged, [name] * DRAWS, seeds), strict=True)
        others = ", ".join(f"{count} {finding}" for finding, count in Counter(found).items() if finding != right)
        row(name, right, found.count(right), others, measures.count("evidence"))


def times(_):
    row = table("Network", "Nodes", "Ties", "Finding", "Share", "By", "Best", "Seconds", "CPU seconds", "CPU / one fit")
    for name in (*BUNDLED, *(REAL if NETWORKS.is_dir() else ())):
        source, began = name if name in BUNDLED else NETWORKS / name / "edges.csv", time.process_time()
        seconds, result = timed(lambda source=source: scf.compare(source, seed=1))
        compared = time.process_time()
        _ = scf.fit(source, priors="learned", degree_corrected=True, seed=1).verdict
        size, cpu = result.network.info(), compared - began
        outcome = result.finding, f"{result.community_share:.2f}", result.by, result.best_row.title
        costs = f"{seconds:.0f}", f"{cpu:.0f}", f"{cpu / (time.process_time() - compared):.1f}"
        row(name, f"{size['nodes']:,}", f"{size['edges']:,}", *outcome, *costs)


def evidence_of(name, options, seed):
    return scf.fit(name, sweeps=3000, seed=seed, **options).log_evidence


def errors(processes):
    row = table("Fit", f"Estimated, of {2 * DRAWS}", "Spread", "Stated error", "Within two errors of the mean")
    for name, options in REPEATED:
        found = processes.map(evidence_of, [name] * 2 * DRAWS, [options] * 2 * DRAWS, range(2 * DRAWS))
        logs, stated = np.transpose([(each.log, each.error) for each in found if each.log is not None])
        within = np.count_nonzero(np.abs(logs - logs.mean()) <= 2 * stated)
        title = ", ".join([name, *(f"{key}={value}" for key, value in options.items())])
        row(title, len(logs), f"{logs.std(ddof=1):.3f}", f"{np.sqrt(np.mean(stated**2)):.3f}", within)


if __name__ == "__main__":
    parts = {"findings": findings, "time": times, "errors": errors}
    compile_kernels()
    with ProcessPoolExecutor() as pool:
        for part in sys.argv[1:] or parts:
            parts[part](pool)
