from types import SimpleNamespace

import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.page.runtime import visitors
from scf_explorer.page.runtime.pace import SHORTEST_FRAME_SECONDS, Pace
from scf_explorer.page.runtime.pool import Account
from scf_explorer.page.session.recent_estimate import RecentEstimate


@pytest.fixture
def crowd(monkeypatch):
    monkeypatch.setattr(visitors, "time", SimpleNamespace(monotonic=lambda: 100.0))
    everyone, paces = visitors.Visitors(), [Pace(rate=1, seen=100.0) for _ in range(30)]
    for pace in paces:
        everyone.enter(pace)
    return everyone, paces


def test_tabs_that_ask_at_once_are_spread_out_and_a_click_does_not_lose_a_tabs_place(crowd):
    everyone, paces = crowd
    waits = [everyone.wait_for_slot(pace) for pace in paces]
    assert waits[0] == pytest.approx(SHORTEST_FRAME_SECONDS)
    assert np.diff(waits).min() > 0.01 and waits[-1] < 0.5
    assert everyone.wait_for_slot(paces[3]) == waits[3]


def test_every_chain_of_a_crowd_gets_a_turn_between_two_frames(crowd):
    everyone, paces = crowd
    everyone.share_out(paces[0])
    assert 2 * len(paces) * paces[0].turn_seconds < paces[0].frame_seconds < 0.5


def test_a_recent_estimate_is_lent_to_a_copy_and_never_to_a_run_at_rest():
    roles, communities = (scf.fit("2x2", model=model, clusters=2, sweeps=2000, seed=1) for model in ("sbm", "scf"))
    recent = RecentEstimate(Account())
    assert recent.applied_to(roles, np.inf) is roles
    assert recent.applied_to(communities, np.inf).communities == roles.communities != communities.communities
    assert recent.applied_to(communities, 0.0) is communities


def test_costly_frames_are_spaced_further_apart(crowd):
    everyone, paces = crowd
    everyone.share_out(paces[0])
    before = paces[0].frame_seconds
    for pace in paces * 5:
        pace.seen = 100.0 - 0.03
        everyone.wait_for_slot(pace)
    everyone.share_out(paces[0])
    assert paces[0].frame_seconds > 0.03 * len(paces) > before
