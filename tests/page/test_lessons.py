import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import scf_explorer as scf
from scf_explorer.fitting.running import run_chains
from scf_explorer.page.features.lesson_facts import FACTS
from scf_explorer.page.features.lessons import filled, is_settled, read_lesson, read_lessons, settling_sweeps
from scf_explorer.page.session.named_networks import public_network
from scf_explorer.screen.protocol.glossary import GLOSSARY

STEP = 'title = "Mine"\n[[steps]]\naddress = "network=karate"\nlook = "a"\nquestion = "b"\nanswer = "{right.k}"\n'


def test_a_teacher_adds_a_lesson_with_a_file_and_a_faulty_one_is_left_out(tmp_path, caplog):
    (tmp_path / "7-mine.toml").write_text(STEP)
    (tmp_path / "8-broken.toml").write_text("title = ")
    (tmp_path / "10-later.toml").write_text(STEP + 'view = { closer = true, picture = "graph" }')
    assert list(read_lessons(tmp_path)) == ["mine", "later"]
    assert "8-broken.toml" in caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (STEP.replace("right.k", "right.guess"), "right.guess"),
        (STEP.replace("karate", "judo"), "judo"),
        (STEP + 'view = { matrix = "pie" }', "pie"),
        (STEP.replace('look = "a"', ""), "look"),
        ('title = "Mine"', "steps"),
        (STEP + 'terms = ["zeta"]', "zeta"),
        (STEP + 'terms = "sbm"', "terms must be a list"),
        (STEP + 'opens_at = "miracle"', "miracle"),
        (STEP.replace("right.k", "comparison.verdict"), "needs the comparison"),
    ],
)
def test_a_fault_in_a_lesson_is_named(tmp_path, text, cause):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(scf.InputError, match=cause):
        read_lesson(tmp_path / "mine.toml")


def test_no_bundled_answer_has_a_typed_number():
    lessons = read_lessons()
    assert len(lessons) == 8
    for lesson in lessons.values():
        for step in lesson.steps:
            assert not re.search(r"\b\d", re.sub(r"\{.*?\}", "", step.answer))


def test_facts_come_from_the_runs():
    runs = [scf.fit("2x2", model=model, clusters=2, seed=1, sweeps=2000, chains=1) for model in ("sbm", "scf")]
    text = filled("{left.finding}: {left.smallest}; {right.sizes}, {right.nmi}", runs)
    assert text == "roles: A1, A2, B1, B2; 10, 10, 1.00"
    assert all(filled(f"{{left.{name}}}", runs) for name in FACTS)


def test_the_claim_about_hubs_has_the_karate_clubs_own_numbers():
    runs = [scf.fit("karate", model=model, clusters=2, seed=1, sweeps=1000, chains=1) for model in ("sbm", "scf")]
    club = nx.karate_club_graph()
    hubs = {int(member) - 1 for member in min(runs[0].communities, key=len)}
    inside, outside = (np.mean([club.degree[node] for node in part]) for part in (hubs, set(club) - hubs))
    answer = filled(read_lessons()["hubs"].steps[1].answer, runs)
    assert f"{inside:.1f} ties on average, and the rest {outside:.1f}" in answer and inside > 3 * outside
    between, rest = map(float, filled("{left.between_density} {left.largest_density}", runs).split())
    assert between == pytest.approx(nx.cut_size(club, hubs, weight="weight") / len(hubs) / (34 - len(hubs)), abs=0.02)
    assert between > rest


def test_the_first_lesson_pictures_the_five_words_that_the_rest_rely_on():
    introduced = [term for step in read_lessons()["roles"].steps for term in step.terms]
    assert introduced == ["sbm", "scf", "constraint", "state", "k"]
    assert all(GLOSSARY[term].picture for term in introduced)


def _runs(setup, length):
    network = public_network(setup, lambda *_: False).network
    sweeps = length * settling_sweeps(network.node_count)
    return [run_chains(network, replace(side, chains=1, sweeps=sweeps)) for side in setup.sides]


@pytest.mark.long
@pytest.mark.parametrize("name", ["roles", "how-many", "hubs", "noise", "blocks"])
def test_an_answer_says_from_the_first_what_a_longer_run_says(name):
    steps, compared = read_lessons()[name].steps, 0
    for setup in {step.setup for step in steps}:
        early, late = _runs(setup, 1), _runs(setup, 4)
        assert all(map(is_settled, early))
        quoted = re.findall(
            r"\{\w+\.(?:k|clusters|sizes|smallest|finding)\}", " ".join(s.answer for s in steps if s.setup == setup)
        )
        assert filled("; ".join(quoted), early) == filled("; ".join(quoted), late)
        compared += len(quoted)
    assert compared


@pytest.mark.long
def test_an_answer_asked_for_before_its_step_is_ready_still_gets_its_check(visit):
    page = visit("lesson=trapped&step=2")
    page.send("lesson_move", "1")
    page.send("lesson_reveal")
    page.until(lambda: "Left:" in page.picture["html:lesson"])
    assert re.search("Left: “Not converged.*Right: “Converged", page.picture["html:lesson"])
