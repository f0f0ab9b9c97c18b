"""Options are checked, parsed and written from their one declaration."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scf_explorer import InputError
from scf_explorer.fitting.settings import Settings
from scf_explorer.options import options_of

OPTIONS = options_of(Settings)


def values_of(option):
    if option.kind in ("flag", "choice"):
        return st.sampled_from(option.choices or (False, True))
    if option.kind == "text":
        return st.text(min_size=1).filter(str.strip)
    number = (st.integers if option.kind == "whole" else st.floats)(*option.bounds)
    return st.tuples(number, number) if option.kind == "pair" else number


@given(st.data())
def test_formatted_values_parse_back(data):
    for option in OPTIONS.values():
        value = data.draw(st.just(option.default) | values_of(option))
        assert option.parsed(option.formatted(value)) == value


@given(st.text() | st.sampled_from(["nan", "-inf", "1e999", "9" * 5000, "1,2,3", "٣", "auto"]))
def test_any_text_gives_a_valid_value_or_one_short_line(text):
    for name, option in OPTIONS.items():
        try:
            value = option.parsed(text)
        except InputError as error:
            assert str(error).startswith(name) and "\n" not in str(error) and len(str(error)) < 200
        else:
            assert option.checked(value) == value


@pytest.mark.parametrize(
    "values",
    [
        {"clusters": True},
        {"clusters": 2.5},
        {"clusters": "2"},
        {"chains": None},
        {"alpha": math.nan},
        {"alpha": 0},
        {"seconds": math.inf},
        {"seed": 10**400},
        {"self_loops": 1},
        {"model": ["scf"]},
        {"edge_prior": (1,)},
        {"edge_prior": (1, -1)},
        {"edge_prior": (1e9, 1)},
        {"clusters": 3, "max_clusters": 2},
        {"min_clusters": 0},
        {"min_clusters": 3, "clusters": 2},
        {"min_clusters": 3, "max_clusters": 2},
        {"edge_prior": (1, 1), "priors": "learned"},
        {"strategy": "thorough", "algorithm": "published"},
    ],
    ids=lambda values: str(values)[:40],
)
def test_bad_values_are_refused_by_name(values):
    with pytest.raises(InputError, match=next(iter(values))):
        Settings(**values)


def test_numpy_values_become_plain_ones():
    settings = Settings(clusters=np.int64(2), sweeps=1e3, alpha=np.float32(2), self_loops=np.True_, edge_prior=[1, 2])
    expected = {"self_loops": True, "clusters": 2, "alpha": 2.0, "edge_prior": (1.0, 2.0), "sweeps": 1000}
    assert repr(settings.changed()) == repr(expected)


@pytest.mark.parametrize(
    ("values", "nodes", "fitted", "watched"),
    [
        ({}, 100, "thorough", "simple"),
        ({"seconds": 1}, 100, "thorough", "simple"),
        ({"sweeps": 9}, 100, "thorough", "simple"),
        ({"sweeps": 9}, 101, "thorough", "thorough"),
        ({"sweeps": 9, "priors": "learned"}, 20, "thorough", "thorough"),
        ({"sweeps": 9, "strategy": "thorough"}, 20, "thorough", "thorough"),
        ({"algorithm": "published", "priors": "learned"}, 500, "simple", "simple"),
        ({"strategy": "simple"}, 500, "simple", "simple"),
    ],
)
def test_the_automatic_strategy(values, nodes, fitted, watched):
    settings = Settings(**{"priors": "paper", **values})
    assert [settings.with_strategy(nodes, on_page).strategy for on_page in (False, True)] == [fitted, watched]


def test_seed_zero_is_a_seed():
    assert Settings(seed=0).seeded().seed == 0
    assert Settings().seeded().seed is not None
