"""Heavy work in other processes, and the turns that they take."""

import os
import signal
import sys
from concurrent.futures import CancelledError
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.errors import InputError
from scf_explorer.networks.bundled import load_bundled
from scf_explorer.page.runtime import turns
from scf_explorer.page.runtime.background_task import BackgroundTask
from scf_explorer.page.runtime.pool import Account
from scf_explorer.page.runtime.visitors import VISITORS
from scf_explorer.page.runtime.workers import WORKERS
from tests.page.driver import eventually


@pytest.fixture(scope="module")
def workers():
    if sys.platform != "linux":
        pytest.skip("only Linux has workers")
    WORKERS.enable(["scf_explorer.page.explorer"])
    yield
    WORKERS.close()


def begun(function, *arguments):
    return BackgroundTask(lambda task: task.heavy(function, *arguments), "", Account())


def whose(network, report):
    return os.getpid(), network


def refusing(report):
    raise InputError("no use")


def spinning(report):
    report(str(os.getpid()), 0.5)
    while True:
        pass


def until_stopped(report):
    while not report("going"):
        pass
    return "what there is"


def test_a_call_is_answered_by_another_process_and_its_network_stays_itself(workers):
    network = load_bundled("karate")
    process, same = begun(whose, network).result()
    assert process != os.getpid() and same is network
    with pytest.raises(InputError, match="no use"):
        begun(refusing).result()


def test_work_that_is_cancelled_ends_even_if_it_never_asks(workers):
    task = begun(spinning)
    eventually(lambda: task.share)
    task.cancel()
    with pytest.raises(CancelledError):
        task.result()
    eventually(lambda: not Path("/proc", task.status).exists())


def test_work_that_is_stopped_gives_what_it_has(workers):
    task = begun(until_stopped)
    eventually(lambda: task.status == "going")
    task.stop()
    assert task.result() == "what there is"


def test_a_worker_that_is_killed_gets_a_message_and_the_next_works(workers):
    task = begun(spinning)
    eventually(lambda: task.share)
    os.kill(int(task.status), signal.SIGKILL)
    with pytest.raises(InputError, match="cut off"):
        task.result()
    assert begun(whose, None).result()[0] != os.getpid()


def test_a_search_and_a_check_in_workers_give_the_chains_of_a_fit(workers, visit):
    page = visit("network=sampson&priors=learned&seed=1&sweeps=60&chains=2")
    page.check()
    fitted = scf.fit("sampson", priors="learned", seed=1, sweeps=60, chains=2)
    for one, two in zip(page.runs[1].snapshots, fitted.snapshots, strict=True):
        assert np.array_equal(one.history, two.history) and one.random_state == two.random_state
    assert page.picture["text:message"] == ""


def test_visitors_get_equal_time_however_many_their_tasks_and_a_newcomer_goes_first(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    shared, greedy, modest = turns.Turns(lambda: 1), Account(), Account()
    with shared.claim(greedy) as one, shared.claim(greedy) as two, shared.claim(modest) as three:
        for _ in range(3000):
            clock[0] += 0.1
            for claim in (one, two, three):
                shared.may_run(claim)
        assert one.seconds + two.seconds == pytest.approx(three.seconds, rel=0.02)
        assert one.seconds == pytest.approx(two.seconds, rel=0.02)
        with shared.claim(Account()) as newcomer:
            assert shared.may_run(newcomer) and not any(map(shared.may_run, (one, two, three)))


def test_a_worker_gives_way_once_a_class_arrives(workers, monkeypatch):
    monkeypatch.setattr(VISITORS, "is_crowded", False)
    task = begun(spinning)
    eventually(lambda: task.share)
    priority = partial(os.getpriority, os.PRIO_PROCESS, int(task.status))
    if (alone := priority()) >= 12:
        task.cancel()
        pytest.skip("the tests run at low priority already")
    monkeypatch.setattr(VISITORS, "is_crowded", True)
    eventually(lambda: priority() > alone)
    task.cancel()
