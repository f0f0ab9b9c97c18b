from types import SimpleNamespace

import pytest

from scf_explorer.page.runtime import pool
from tests.page.driver import eventually


def test_visitors_get_equal_time_however_long_their_turns_and_however_many_their_chains(monkeypatch):
    clock, used = [0.0], {"heavy": 0.0, "light": 0.0}
    monkeypatch.setattr(pool, "time", SimpleNamespace(monotonic=lambda: clock[0], thread_time=lambda: clock[0]))
    shared, accounts, begun = pool.Pool(workers=1), {name: pool.Account() for name in used}, []

    def chain(visitor, seconds):
        def turn():
            if begun:
                clock[0] += seconds
                used[visitor] += seconds
            return 0.0 if clock[0] < 100 else None

        return turn

    for visitor, seconds in (("heavy", 0.5), ("heavy", 0.3), ("light", 0.01)):
        shared.wake(chain(visitor, seconds), accounts[visitor])
    begun.append(True)
    eventually(lambda: clock[0] >= 100)
    assert used["light"] == pytest.approx(used["heavy"], rel=0.03)
    # Let the worker see that it has been idle.
    eventually(lambda: not shared._threads, lambda: clock.__setitem__(0, clock[0] + 1))


def test_a_turn_that_fails_does_not_take_its_thread_with_it(caplog):
    shared, done = pool.Pool(workers=1), []
    shared.wake(lambda: 1 / 0, pool.Account())
    shared.wake(lambda: done.append(True), pool.Account(), delay=0.01)
    eventually(lambda: done)
    assert "ZeroDivisionError" in caplog.text
