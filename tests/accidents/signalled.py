"""The command line, in a process that gets a signal at an exact moment: signalled.py SIGNAL MOMENT WORDS..."""

import os
import signal
import sys
import threading
import time

from sampler.search import searcher
from scf_explorer.choosing import running
from scf_explorer.cli import compare, fit, main, resume
from scf_explorer.files import atomic

NAME, MOMENT, *WORDS = sys.argv[1:]


def send():
    signal.raise_signal(getattr(signal, NAME))


def signalling(make, is_due):
    def made(*arguments, progress):
        def report(done, *goal):
            progress(done, *goal)
            if is_due(done):
                send()

        return make(*arguments, progress=report)

    return made


def before(work):
    def delayed(*arguments, **keywords):
        send()
        return work(*arguments, **keywords)

    return delayed


def endless_fold(rival, fold, seconds, pool, task):
    while not pool.is_stopped:
        time.sleep(0.01)
    raise KeyboardInterrupt


def sketching(sketch):
    first = threading.Lock()

    def sketched(graph, *others):
        if graph.shape[0] < 100:
            return sketch(graph, *others)
        # Every attempt comes here, and a second signal could arrive after the handler has gone.
        if first.acquire(blocking=False):
            os.kill(os.getpid(), getattr(signal, NAME))
        labels = sketch(graph, *others)
        print("a sketch was finished", file=sys.__stderr__)
        return labels

    return sketched


if MOMENT == "searching":
    searcher.best_sketch = sketching(searcher.best_sketch)
if MOMENT == "sampling":
    fit.run_chains = signalling(fit.run_chains, lambda sweeps: sweeps > 0)
    resume.resumed = signalling(resume.resumed, lambda sweeps: sweeps > 0)
    # Only finished fits to all the ties can then make up such a share.
    running._score_fold = endless_fold
    compare.compare_models = signalling(compare.compare_models, lambda share: share > 0.55)
if MOMENT in ("starting", "nohup"):
    fit.run_chains = before(fit.run_chains)
# A closing terminal sends its signal twice, and the second must not cost the save.
if MOMENT == "saving" or (MOMENT == "sampling" and NAME != "SIGINT"):
    atomic.fsync = before(atomic.fsync)

# A test runner in the background may have passed on its own deafness.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_IGN if MOMENT == "nohup" else signal.SIG_DFL)
signal.signal(signal.SIGTERM, signal.SIG_DFL)
sys.exit(main(WORDS))
