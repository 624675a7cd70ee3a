"""What there is to say about the name or the statement under the cursor."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from headcorner_syntax import statements as s
from headcorner_syntax.source import Span
from headcorner_syntax.spelling import counted, listing

from ..diagnostics import place_of
from ..grammar.model import Entry, Rule
from .expansions import compiled, written_out
from .index import Found, statement_at
from .navigation import in_order
from .occurrences import FLOW, LOCAL, SIGN
from .scope import Scope

_MOST_STATEMENTS, _LONGEST = 8, 1_500


class Block(NamedTuple):
    """Plain text, or text to show as it stands in this language."""

    text: str
    language: str | None = None


def describe(scope: Scope, offset: int) -> tuple[Span | None, list[Block]]:
    statement, found = statement_at(scope.document, offset), scope.at(offset)
    blocks = list(_name(scope, found)) if found else []
    if isinstance(statement, s.Word | s.RuleStatement | s.Empty) and not (
        found and found.occurrence.kind == "word"
    ):
        blocks += _expansion(scope, statement)
    return found.span if found else statement.span() if statement else None, blocks


def _expansion(scope: Scope, statement: s.Statement) -> Iterator[Block]:
    sources = compiled(scope, [statement])
    if sources:
        yield Block(written_out(sources), "hcg")
    # A head that is a word has no features to share.
    if type(statement) is s.RuleStatement and any(
        isinstance(each, Rule) and each.daughters[each.head].word is None for each in sources
    ):
        heads = [name.text for each in scope.statements() if type(each) is s.Heads for name in each.features]
        if heads:
            yield Block(f"The mother shares {listing(list(dict.fromkeys(heads)))} with its head.")


def _name(scope: Scope, found: Found) -> Iterator[Block]:
    _, _, kind, name, _, _ = found.occurrence
    if kind == "word":
        yield from _word(scope, name)
    elif kind == "feature":
        yield from _feature(scope, name)
    elif kind == "category":
        yield _category(scope, name)
    elif kind not in (*LOCAL, "file", "rule"):
        # An atom that a rule's `yields ?op(…)` picks up names an op.
        kinds = [kind, "op"] if kind == "atom" and "op" in scope.names(FLOW) else [kind]
        for each in islice((each for k in kinds for each in scope.find(k, name, defining=True)), 2):
            if kind != "empty" or each.statement is not found.statement:
                yield Block(each.statement.span().text[:_LONGEST], "hcg")
        if kind == "empty":
            yield _sponsors(scope, name, found.span)


def _category(scope: Scope, name: str) -> Block:
    features = [feature for feature, _ in scope.names("feature", name).most_common()]
    uses = counted(scope.names("category")[name], "use")
    having = f", with the feature{'s' * (len(features) > 1)} {listing(features)}" if features else ""
    return Block(f"The category {name} has {uses}{having}.")


def _word(scope: Scope, word: str) -> Iterator[Block]:
    uses = [each for each in scope.find("word", word) if not isinstance(each.statement, s.TestStatement)]
    statements = list(dict.fromkeys(each.statement for each in in_order(uses)))
    sources = compiled(scope, statements[: 4 * _MOST_STATEMENTS])
    own = [
        x
        for x in sources
        if (word in x.words if isinstance(x, Entry) else any(word == d.word for d in x.daughters))
    ]
    if own:
        yield Block(written_out(own), "hcg")
    elif statements:
        yield Block("\n".join(each.span().text[:_LONGEST] for each in statements[:_MOST_STATEMENTS]), "hcg")
    else:
        yield Block(f'The grammar has no word "{word}".')


def _feature(scope: Scope, name: str) -> Iterator[Block]:
    values = scope.names("category" if name == "cat" else "atom", name) + scope.names(SIGN, name)
    shown = [f"{value} ({times:,})" for value, times in values.most_common(15)]
    shown += [f"{len(values) - len(shown):,} more"] * (len(values) > len(shown))
    uses = counted(scope.names("feature")[name], "use")
    yield Block(f"The feature {name} has {uses}" + (f", with the values {listing(shown)}." if shown else "."))
    for statement in scope.statements():
        if type(statement) is s.FeatureDeclaration and statement.name.text == name:
            yield Block(statement.span().text[:_LONGEST], "hcg")
        elif type(statement) is s.Heads and any(each.text == name for each in statement.features):
            yield Block("It is a head feature.")


def _sponsors(scope: Scope, name: str, seen_from: Span) -> Block:
    sponsors = []
    for statement in dict.fromkeys(each.statement for each in in_order(list(scope.find("empty", name)))):
        if isinstance(statement, s.Sponsoring):
            every = f"every {statement.span(statement.category).text}"
            words = (
                ", ".join(form.text for form in statement.forms) if isinstance(statement, s.Word) else every
            )
            required = any(slot.required and slot.empty.text == name for slot in statement.slots)
            sponsors.append(f"{words} ({place_of(statement.span(), seen_from)}{', required' * required})")
    return Block(
        f"Sponsored by {listing(sponsors, most=12)}."
        if sponsors
        else "No word sponsors it, so it may occur freely."
    )
