import pytest

from tests.comparing.helpers import bounded, estimated, stopped


@pytest.fixture(params=[bounded, estimated, stopped])
def result(request):
    return request.param()


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
