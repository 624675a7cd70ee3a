"""`check --format sarif` is valid against the published schema."""

import json

import pytest
from jsonschema.validators import validator_for

from support import AWKWARD, AWKWARD_PATH, CONFORMANCE, cli, write


@pytest.mark.parametrize("case", ["sound", "awkward", "every kind"])
def test_the_report_is_valid(case, shared, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(AWKWARD_PATH, AWKWARD)
    write("empty.hcg", "")
    arguments = {
        "sound": [write("sound.hcg", "start S\nword a: S")],
        "awkward": ["."],
        "every kind": [CONFORMANCE / "lint", "--coverage", "--min-coverage=100"],
    }
    report = cli("check", "--format=sarif", *arguments[case]).json()
    schema = json.loads((shared / "sarif-schema-2.1.0.json").read_text(encoding="utf-8"))
    kind = validator_for(schema)
    kind(schema, format_checker=kind.FORMAT_CHECKER).validate(report)
    assert bool(report["runs"][0]["results"]) == (case != "sound")
