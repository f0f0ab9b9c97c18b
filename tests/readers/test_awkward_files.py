"""Small made-up files of kinds that are easily misread, with their answers in expected.json."""

import json
from pathlib import Path

import pytest

from scf_explorer.readers import ChoiceNeeded, ReadOptions, read_bytes

FOLDER = Path(__file__).parent / "awkward"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("has_suffix", [True, False])
@pytest.mark.parametrize("name", EXPECTED)
def test_it_is_read_right_or_its_first_answer_is(name, has_suffix):
    facts, file = EXPECTED[name], ((FOLDER / name).read_bytes(), name if has_suffix else "pasted")
    if name == "users-by-items.csv":
        with pytest.raises(ChoiceNeeded, match=facts["or_ask"]) as asked:
            read_bytes(*file)
        info = read_bytes(*file, ReadOptions(**asked.value.answers[0].options)).info()
    else:
        info = read_bytes(*file).info()
    assert (info["nodes"], info["pairs"]) == (facts["nodes"], facts["pairs"])
    assert info["total_weight"] == pytest.approx(facts["total_weight"], abs=1e-12)
    assert facts["directed"] in (None, info["directed"])
    assert facts.get("label", info["labels"][0]) in info["labels"]
