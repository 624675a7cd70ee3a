"""What kind of name can stand at the cursor, judged from the text of the statement so far."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from headcorner_syntax.hcg.expectations import keywords_at, things_at
from headcorner_syntax.hcg.lexer import Token, tokens
from headcorner_syntax.hcg.parser import Feeder
from headcorner_syntax.statements import ReadError

from ..values.nodes import CAT
from .scope import SENTENCES

_THINGS = {
    "daughter": "category",
    "category": "category",
    "daughter_category": "category",
    "daughter_part": "category",
    "value": "atom",
    "simple": "atom",
    "atom": "atom",
    "slot": "empty",
    "feature_name": "feature",
    "field_name": "field",
    "template_name": "template",
    "label": "daughter",
}
_STATEMENT_START = re.compile(r"^[^\s#]", re.M)
_COMMENTED_TEST = re.compile(r"\s*[#%]+\s*(?=tests?\s)")
_CODE_LIST = re.compile(r"hc:\s*ignore\s*\[[^\]]*?([\w-]*)$")
_FURTHEST_BACK = 20_000


class Context(NamedTuple):
    """`typed` is the start of the name. `owner` is the feature of a value, or the category of a feature."""

    typed: str
    kinds: Sequence[str] = ()
    owner: str | None = None
    keywords: Sequence[str] = ()
    local_names: Sequence[str] = ()
    in_quotes: bool = False


def context_at(text: str, offset: int, notation: str) -> Context:
    line = text[text.rfind("\n", 0, offset) + 1 : offset]
    rest = text[offset : offset + _FURTHEST_BACK]
    if codes := _CODE_LIST.search(line):
        return Context(codes[1], ["code"], in_quotes=True)
    if notation == SENTENCES:
        return Context(re.split(r"^\*|\s", line)[-1], ["word"] * (not line.startswith("#")), in_quotes=True)
    if notation != "hcg":
        if test := _COMMENTED_TEST.match(line):
            return _in_hcg(line[test.end() :], "")
        return _in_nltk(line, rest.partition("\n")[0]) if notation.endswith("cfg") else Context("")
    before = text[max(0, offset - _FURTHEST_BACK) : offset]
    starts = [match.start() for match in _STATEMENT_START.finditer(before)]
    start = starts[-1] if starts and line else len(before)
    after = _STATEMENT_START.search(rest, 1)
    return _in_hcg(before[start:], rest[: after.start() if after else None])


def _variables(text: str) -> list[str]:
    return list(dict.fromkeys(re.findall(r"\?\w+(?:-\w+)*", text)))


def _in_hcg(before: str, after: str) -> Context:
    seen = list(tokens(before))
    last = seen[-1] if seen and seen[-1].end == len(before) else None
    if last and last.type == "COMMENT":
        return Context("")
    if last and last.type == "OPEN_STRING":
        quoted = {"include": "file", "tests": "file"}.get(seen[0].text, "word")
        return Context(
            last.text[1:] if quoted == "file" else re.split(r"\s", last.text[1:])[-1],
            [quoted],
            in_quotes=True,
        )
    if last and (last.type == "VARIABLE" or last.text == "?"):
        return Context(last.text, local_names=_variables(before[: last.start] + " " + after.lstrip("?")))
    typed = seen.pop().text if last and last.type == "NAME" else ""
    feeder = Feeder(before)
    try:
        for token in seen:
            feeder.feed(token)
    except ReadError:
        return Context(typed)
    keywords, kind = keywords_at(feeder.state), _THINGS.get(things_at(feeder.state) or "")
    feature, category = _enclosing(feeder.seen)
    if kind == "atom":
        kind = "category" if feature in (None, CAT) else kind
    if kind == "daughter":
        kinds = ["op"] if feeder.seen[-1].text == "yields" else []
        return Context(typed, kinds, None, keywords, _daughters(feeder.seen))
    if kind == "empty" and feeder.seen[-1].type == "NAME" and not feeder.seen[-1].text.isdigit():
        kind = None
    return Context(typed, [kind] if kind else [], category if kind == "feature" else feature, keywords)


def _enclosing(seen: Sequence[Token]) -> tuple[str | None, str | None]:
    """The feature whose value is being written, and the name before its bracket."""
    frames: list[list[str | None]] = [[None, None]]
    for before, token in zip([None, *seen], seen, strict=False):
        if token.quoted:
            continue
        if token.text == "[":
            frames.append([None, before.text if before and token.type == "GLUED_BRACKET" else None])
        elif token.text == "]" and len(frames) > 1:
            frames.pop()
        elif token.text == "=" and before and len(frames) > 1:
            frames[-1][0] = before.text
    return frames[-1][0], frames[-1][1]


def _daughters(seen: Sequence[Token]) -> list[str]:
    """An op's parameters, or the labels and categories of the last right side."""
    texts = [token.text for token in seen]
    if texts[0] == "op":
        return [token.text for token in seen[2 : texts.index("=")] if token.type == "NAME"]
    names: list[str] = []
    depth, labelled = 0, False
    last = len(texts) - 1 - texts[::-1].index("yields") if "yields" in texts else len(texts)
    for number, token in enumerate(seen[:last]):
        depth += (token.text in "[{<") - (token.text in "]}>")
        if token.text in ("->", "|") and not depth:
            names = []
        elif token.type == "NAME" and not depth and texts[number - 1] != "@":
            is_label = texts[number + 1 : number + 2] == [":"]
            labelled = is_label or (labelled and texts[number - 1] in (":", "&"))
            names += [token.text] if is_label or not labelled else []
    return list(dict.fromkeys(names))


def _in_nltk(line: str, rest: str) -> Context:
    if line.lstrip().startswith("#"):
        return Context("")
    if line.lstrip().startswith("%") and not re.match(r"\s*%\s*\w+\s", line):
        return Context(line.strip("% \t"), keywords=["start"])
    plain = re.sub(r"""'[^']*'|"[^"]*"|<(?:->|[^>])*>""", "", line)
    if quoted := re.search(r"""['"](.*)$""", plain):
        return Context(quoted[1], ["word"], in_quotes=True)
    typed = re.search(r"\??\w*$", plain)[0]  # type: ignore[index]
    if typed.startswith("?"):
        return Context(typed, local_names=_variables(line[: -len(typed)] + " " + rest))
    while plain != (plain := re.sub(r"\[[^\[\]]*\]", "", plain)):
        pass
    if "[" not in plain:
        return Context(typed, ["category"])
    outside, _, inside = plain.rpartition("[")
    if value := re.search(r"(\w+)\s*=[^,=]*$", inside):
        return Context(typed, ["atom"], value[1])
    return Context(typed, ["feature"], re.search(r"\w*$", outside)[0])  # type: ignore[index]
