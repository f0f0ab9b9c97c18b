"""`seconds` trusts no clock but the one that it is read on."""

import itertools
import math
import pickle
import time
from concurrent.futures import Executor, Future
from dataclasses import replace
from types import SimpleNamespace

import pytest

import scf_explorer as scf
from sampler import deadline
from sampler.chain import jobs
from sampler.chain.jobs import advance_chains, run_job
from sampler.deadline import NEVER, Deadline
from scf_explorer.fitting.modelling import model_for
from scf_explorer.fitting.sampling import job_for
from scf_explorer.fitting.settings import Settings
from scf_explorer.networks.bundled import load_bundled


@pytest.fixture
def clock(monkeypatch):
    """It moves only when a test moves it."""
    clock = SimpleNamespace(now=1000.0)
    clock.monotonic = lambda: clock.now
    for module in (deadline, jobs):
        monkeypatch.setattr(module, "time", clock)
    return clock


def job_of(sweeps, due):
    settings = Settings(seed=1, sweeps=sweeps)
    return replace(job_for(model_for(load_bundled("2x2"), settings), settings), deadline=due)


@pytest.mark.parametrize("skew", [-1e6, 1e6])
def test_a_deadline_travels_as_the_time_that_is_left(clock, skew):
    due = Deadline(10)
    clock.now += 4
    sent = pickle.dumps((due, NEVER))
    clock.now += skew
    received, never = pickle.loads(sent)
    assert (received.seconds_left, received.has_passed, never.seconds_left) == (6, False, math.inf)
    clock.now += 6
    assert received.has_passed


@pytest.mark.parametrize(("seconds", "skew", "sweeps"), [(10, 1e6, 50), (-1, -1e6, 1)])
def test_a_workers_clock_neither_cuts_nor_stretches_a_turn(clock, seconds, skew, sweeps):
    sent = pickle.dumps(job_of(50, Deadline(seconds)))
    clock.now += skew
    assert run_job(pickle.loads(sent)).sweeps == sweeps


def test_a_turn_that_is_still_queued_at_the_deadline_is_dropped(clock):
    queued = Future()

    class Busy(Executor):
        def submit(self, *_):
            clock.now += 60
            return queued

    start = run_job(job_of(5, NEVER))
    # Were it waited for, this would end the wait.
    looks = itertools.count()
    clock.monotonic = lambda: clock.now if next(looks) < 20 else pytest.fail("it went on waiting")
    assert list(advance_chains(job_of(50, Deadline(10)), [start], Busy())) == [] and queued.cancelled()


def test_setting_the_date_does_not_end_a_run(monkeypatch):
    monkeypatch.setattr(time, "time", itertools.count(2e9, 1e5).__next__)
    run = scf.fit("2x2", seconds=5000, sweeps=200, attempts=3, seed=1)
    assert (run.sweeps, run.settings.attempts) == (200, 3)
