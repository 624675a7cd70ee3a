"""NLTK's sets, sums and logic expressions become terms, which is right only where no rule tests them."""

from collections import Counter
from collections.abc import Iterator, Sequence

from headcorner_syntax import statements as s
from headcorner_syntax import values as v

from ..diagnostics import Diagnostic

_CALLED = {v.SET: "a set", v.UNION: "a set", v.SUM: "a sum", v.LOGIC: "a logic expression"}


def _features(values: Sequence[v.Value]) -> Iterator[v.Feature]:
    return (feature for each in v.walk(values) if isinstance(each, v.Structure) for feature in each.features)


def _holders(statements: Sequence[s.Statement]) -> dict[str, str]:
    """The features that may have such a value in them, at any depth, and what it is called."""
    holders: dict[str, str] = {}
    known = -1
    while known < len(holders):
        known = len(holders)
        for statement in statements:
            features = list(_features(statement.values()))
            carried = {
                f.value.name: holders[f.name]
                for f in features
                if f.name in holders and isinstance(f.value, v.Variable)
            }
            for feature in features:
                for part in v.walk([feature.value]):
                    if (
                        called := _CALLED.get(part.functor.text)
                        if isinstance(part, v.Term)
                        else isinstance(part, v.Variable) and carried.get(part.name)
                    ):
                        holders.setdefault(feature.name, called)
    return holders


def tested_values(statements: Sequence[s.Statement]) -> Iterator[Diagnostic]:
    own = [each for each in statements if isinstance(each, s.Production | s.Start)]
    holders = _holders(own)
    for statement in own if holders else ():
        asked = [
            f
            for f in _features(statement.values()[isinstance(statement, s.Production) :])
            if f.name in holders
        ]
        uses = Counter(f.value.name for f in asked if isinstance(f.value, v.Variable))
        for feature in asked:
            value = feature.value
            if uses[value.name] > 1 if isinstance(value, v.Variable) else isinstance(value, v.Term):
                message = (
                    f"this tests {feature.name}, which may be {holders[feature.name]}; .hcg has only terms, "
                    "which unify otherwise"
                )
                yield Diagnostic("unsupported", message, statement.span(v.Node(feature.start, value.end)))
                break
