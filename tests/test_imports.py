"""Data flows one way: syntax, then the core, then the server. Only the server knows the protocol."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def imported(path):
    """The top-level packages that a file imports, in its functions too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


@pytest.mark.parametrize(
    ("folder", "used", "forbidden"),
    [
        ("grammar_syntax", "lark", {"headcorner", "headcorner_server", "lsprotocol", "pygls"}),
        ("core", "headcorner_syntax", {"headcorner_server", "lark", "lsprotocol", "pygls"}),
        ("server/headcorner_server/cli", "headcorner", {"lark"}),
    ],
)
def test_import_rule(folder, used, forbidden):
    imports = {(name, path) for path in (ROOT / folder).rglob("*.py") for name in imported(path)}
    assert used in {name for name, _ in imports}
    assert {(name, path) for name, path in imports if name in forbidden} == set()
