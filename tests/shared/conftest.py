"""These tests read other people's grammars from ../shared, so they run only as `pytest tests/shared`."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"


def pytest_generate_tests(metafunc):
    """`keyed` is each grammar that has an answer key, in the folders that the test's module names."""
    if "keyed" in metafunc.fixturenames:
        keys = [
            key
            for name in metafunc.module.FOLDERS
            for key in sorted((SHARED / "corpus" / name).glob("*.key"))
        ]
        assert keys, f"there is no corpus in {SHARED}"
        metafunc.parametrize("keyed", [key.with_suffix("") for key in keys], ids=lambda path: path.name)


@pytest.fixture
def shared():
    return SHARED


@pytest.fixture
def answers(keyed):
    """Each is a count, a sentence, and its meanings."""
    rows = (line.split("\t") for line in Path(f"{keyed}.key").read_text(encoding="utf-8").splitlines())
    return [(int(count), sentence, meanings) for count, sentence, *meanings in rows]
