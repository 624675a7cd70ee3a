"""Grammars that the tests of several features share. Their astral letters take two UTF-16 units each."""

from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"

GAPS = """\
start S
head num
string left, *core
feature num: sg|pl
template noun(?n) = NP[num=?n, -wh]
op before(h, a) = a h.left, h.core
rule clause: S -> subj:NP[num=?n] *pred:VP[num=?n]
  yields before(pred, subj)
rule VP -> *V NP
  yields V.left, V.core NP
empty gap: NP[+wh]
every V[+drops] sponsors gap
word 𝒜𝓃𝓃, kim: @noun(sg)
word cats: @noun(pl)
word 𝓈ees, eats: V[num=sg, +drops]
test "𝒜𝓃𝓃 𝓈ees cats" parses 1
test "kim eats"
"""

NLTK = """\
% start S
S -> NP[NUM=?n] VP[NUM=?n]
VP[NUM=?n] -> V[NUM=?n] NP
NP[NUM=sg] -> '𝒜𝓃𝓃' | 'kim'
NP[NUM=pl] -> 'cats'
V[NUM=sg, +FIN] -> 'sees'
# test "𝒜𝓃𝓃 sees cats"
"""

TREES = """\
start S
tree transitive: (S NP! (VP{SA adverb} V<> NP!))
tree adverb: (VP Adv<> VP*)
family verbs: transitive
word 𝓈ees: V anchors verbs
"""

MODULES = """\
start S
module clause:
  profile [pos=verb]
  s: S, v: V<>, s > v
disjunctive module subject extends clause:
  subj: NP!, s > subj
module before extends subject:
  subj < v
module after extends subject:
  profile [+inverts]
  v < subj
lexeme dort: [pos=verb]
lexeme vient, 𝓅art: [pos=verb, +inverts]
word anne: NP
test "anne dort"
"""
