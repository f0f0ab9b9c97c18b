"""A link gives the experiment that it gave when it was released."""

from urllib.parse import parse_qsl

import pytest

from tests.released.cases import PLANTED
from tests.released.expected import assert_holds, recorded
from tests.released.observe import network_of
from tests.released.options import CHANGED, ON_2X2, query_for, settings_of

LESSONS = {
    "roles": "2x2",
    "how-many": "sampson",
    "hubs": "karate",
    "inside": "sampson",
    "trapped": "karate",
    "noise": "planted",
}


@pytest.fixture
def follow(visit):
    def followed(query):
        page = visit(query)
        assert page.picture["text:message"] == ""
        page.rest()
        return page

    return followed


def address_of(page):
    return dict(parse_qsl(page.picture["data:address"]))


def test_with_no_names_the_sbm_is_left_of_the_scf_on_2x2(follow, tmp_path):
    left, right = follow("").runs
    assert network_of(left, tmp_path)["name"] == "2x2"
    assert settings_of(right) == ON_2X2 | {"seed": left.settings.seed}
    assert settings_of(left) == settings_of(right) | {"model": "sbm"}


@pytest.mark.parametrize("name", ["2x2", "sampson", "karate", "lesmis", "southern-women"])
def test_a_bundled_network(follow, name, tmp_path):
    assert network_of(follow(f"network={name}").runs[0], tmp_path)["name"] == name


@pytest.mark.parametrize("query", PLANTED)
def test_a_planted_network_is_the_released_one(follow, query, tmp_path):
    assert_holds(network_of(follow(query).runs[0], tmp_path), recorded("planted")[query])


def test_a_setting_applies_to_both_sides(follow):
    assert [settings_of(run) for run in follow(query_for(CHANGED)).runs] == [CHANGED, CHANGED]


@pytest.mark.parametrize(("side", "other_model"), [("left", "scf"), ("right", "sbm")])
def test_a_prefix_sets_one_side(follow, side, other_model):
    sides = dict(zip(("left", "right"), follow("seed=3&" + query_for(CHANGED, f"{side}.")).runs, strict=True))
    assert settings_of(sides.pop(side)) == CHANGED
    assert [settings_of(run) for run in sides.values()] == [ON_2X2 | {"model": other_model, "seed": 3}]


@pytest.mark.parametrize(
    ("query", "facts"),
    [
        ("network=karate&directed=true", {"directed": True, "edges": 156}),
        ("network=karate&cutoff=3", {"edges": 21, "weight": 21}),
        ("network=karate&scale=2", {"weight": 462}),
        ("network=karate&weight_column=none", {"weight": 78}),
        ("network=southern-women&two_mode=rows", {"nodes": 18, "edges": 139}),
    ],
)
def test_an_option_for_reading_changes_the_network(follow, query, facts, tmp_path):
    assert_holds(network_of(follow(query).runs[0], tmp_path), facts)


def test_the_options_that_only_a_file_needs_are_kept_in_the_address(follow):
    query = (
        "count_repeats=true&missing=1&matrix=1&format=gml&shape=edges&header=true&source_column=1&target_column=2"
        "&separator=tab&decimal=comma&encoding=cp1250"
    )
    assert_holds(address_of(follow(query)), dict(parse_qsl(query)))


def test_an_opposite_turns_its_option_off(follow):
    address = address_of(follow("undirected=true&ignore_repeats=true&no_header=true"))
    assert_holds(address, dict.fromkeys(["directed", "count_repeats", "header"], "false"))


@pytest.mark.parametrize(("number", "name"), list(enumerate(LESSONS, 1)))
def test_a_lesson_by_name_and_by_number(follow, number, name):
    for lesson in (name, number):
        page = follow(f"lesson={lesson}")
        assert_holds(address_of(page), {"lesson": name, "step": "1", "network": LESSONS[name]})
        assert page.picture["html:lesson"]


def test_a_step_sets_up_its_own_experiment(follow):
    page = follow("lesson=hubs&step=3")
    assert address_of(page)["step"] == "3"
    assert all(run.settings.degree_corrected for run in page.runs)


def test_a_bad_value_gets_a_message_and_the_default(visit):
    page = visit("clusters=0&seed=4")
    assert page.picture["text:message"]
    assert settings_of(page.runs[1]) == ON_2X2 | {"seed": 4}
