import pytest

from support import ENGLISH, write


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    """Each test runs in a folder of its own that holds g.hcg, with no say about colour."""
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
    write("g.hcg", ENGLISH)
