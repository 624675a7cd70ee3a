"""Files as people save them."""

import codecs
import unicodedata

import pytest

import headcorner
from support import errors_in, write

TEXT = 'start S\nword mangé: S\ntest "mangé"\ntest "mangé zzz"\n'
SAVED = {
    "bom": codecs.BOM_UTF8 + TEXT.encode(),
    **{name: TEXT.encode(name) for name in ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "latin-1"]},
    "curly": TEXT.replace(' "', " “").replace('"', "”").encode("cp1252"),
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "tabs": TEXT.replace(" ", "\t"),
    "no-break spaces": TEXT.replace(" ", "\u00a0"),
    "decomposed": unicodedata.normalize("NFD", TEXT),
    "no final newline": TEXT.rstrip(),
}


@pytest.mark.parametrize("way", SAVED)
def test_it_reads_as_clean_utf8(tmp_path, way):
    report = headcorner.load(write(tmp_path / "G.HCG", SAVED[way])).check()
    assert [test.outcome for test in report.tests] == ["passed", "failed"]
    assert [(d.code, d.span.line, d.span.text) for d in errors_in(report)] == [("unknown-word", 4, "zzz")]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"start S\n" * 100 + b"\0", "binary"),
        (bytes(range(1, 9)) * 10, "binary"),
        (codecs.BOM_UTF8 + b"start \xff", "byte 10 is not valid"),
    ],
)
def test_what_is_not_text(tmp_path, data, words):
    with pytest.raises(headcorner.GrammarError, match=words):
        headcorner.load(write(tmp_path / "g.hcg", data))
