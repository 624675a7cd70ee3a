"""One ambiguous grammar, with no meanings and then with each usual way of writing them."""

SENTENCE = "kim sees cats" + " near sandy" * 20
ANALYSES = 24_466_267_020
# Many times what the sentence takes, and far less than listing its meanings would.
BUDGET = 600_000
PLAIN = """\
start S
rule S -> NP *VP
rule VP -> *V NP
rule VP -> *VP PP
rule NP -> *NP PP
rule PP -> *P NP
word kim, cats, sandy: NP
word sees: V
word near: P
"""
_NAMES = """\
word kim: NP[sem=kim]
word cats: NP[sem=cats]
word sandy: NP[sem=sandy]
"""
HCG = {
    "terms": """\
start S
rule S[sem=s(?a, ?b)] -> NP[sem=?a] *VP[sem=?b]
rule VP[sem=app(?a, ?b)] -> *V[sem=?a] NP[sem=?b]
rule VP[sem=mod(?a, ?b)] -> *VP[sem=?a] PP[sem=?b]
rule NP[sem=mod(?a, ?b)] -> *NP[sem=?a] PP[sem=?b]
rule PP[sem=app(?a, ?b)] -> *P[sem=?a] NP[sem=?b]
word sees: V[sem=see]
word near: P[sem=near]
"""
    + _NAMES,
    "structures": """\
start S
rule S[sem=[pred=?b, arg=?a]] -> NP[sem=?a] *VP[sem=?b]
rule VP[sem=[pred=?a, arg=?b]] -> *V[sem=?a] NP[sem=?b]
rule VP[sem=[pred=?b, arg=?a]] -> *VP[sem=?a] PP[sem=?b]
rule NP[sem=[pred=?b, arg=?a]] -> *NP[sem=?a] PP[sem=?b]
rule PP[sem=[pred=?a, arg=?b]] -> *P[sem=?a] NP[sem=?b]
word sees: V[sem=[pred=see]]
word near: P[sem=[pred=near]]
"""
    + _NAMES,
    "threaded through arguments": """\
start S
rule S[sem=?s] -> NP[sem=?a] *VP[sem=?s, subj=?a]
rule VP[sem=?s, subj=?x] -> *V[sem=?s, subj=?x, obj=?y] NP[sem=?y]
rule VP[sem=?s, subj=?x] -> *VP[sem=?a, subj=?x] PP[sem=?s, of=?a]
rule NP[sem=?s] -> *NP[sem=?a] PP[sem=?s, of=?a]
rule PP[sem=?s, of=?x] -> *P[sem=?s, of=?x, obj=?y] NP[sem=?y]
word sees: V[sem=see(?x, ?y), subj=?x, obj=?y]
word near: P[sem=near(?x, ?y), of=?x, obj=?y]
"""
    + _NAMES,
    "subcat lists": """\
start V[subcat=<>]
head cat, sem
rule [subcat=?r] -> *[subcat=<?a, ...?r>] ?a & [side=right]
rule [subcat=?r] -> ?a & [side=left] *[subcat=<?a, ...?r>]
word kim: NP[sem=kim, subcat=<>]
word cats: NP[sem=cats, subcat=<>]
word sandy: NP[sem=sandy, subcat=<>]
word sees: V[sem=see(?x, ?y), subcat=<NP[sem=?y, subcat=<>, side=right], NP[sem=?x, subcat=<>, side=left]>]
word near: NP[sem=near(?x, ?y), subcat=<NP[sem=?y, subcat=<>, side=right], NP[sem=?x, subcat=<>, side=left]>]
word near: V[sem=near(?x, ?y), subcat=<NP[sem=?y, subcat=<>, side=right], V[sem=?x, subcat=<>, side=left]>]
""",
    "inside a head feature": """\
start S
rule S[head=[sem=s(?a, ?b), num=?n]] -> NP[head=[sem=?a, num=?n]] *VP[head=[sem=?b, num=?n]]
rule VP[head=[sem=app(?a, ?b), num=?n]] -> *V[head=[sem=?a, num=?n]] NP[head=[sem=?b]]
rule VP[head=[sem=mod(?a, ?b), num=?n]] -> *VP[head=[sem=?a, num=?n]] PP[head=[sem=?b]]
rule NP[head=[sem=mod(?a, ?b), num=?n]] -> *NP[head=[sem=?a, num=?n]] PP[head=[sem=?b]]
rule PP[head=[sem=app(?a, ?b)]] -> *P[head=[sem=?a]] NP[head=[sem=?b]]
word sees: V[head=[sem=see, num=sg]]
word near: P[head=[sem=near]]
word kim, cats, sandy: NP[head=[sem=thing, num=sg]]
""",
    "with an index": """\
start S
rule S[sem=[index=?e, rels=s(?a, ?b)]] -> NP[sem=[rels=?a]] *VP[sem=[index=?e, rels=?b]]
rule VP[sem=[index=?e, rels=app(?a, ?b)]] -> *V[sem=[index=?e, rels=?a]] NP[sem=[rels=?b]]
rule VP[sem=[index=?e, rels=and(?a, ?b)]] -> *VP[sem=[index=?e, rels=?a]] PP[sem=[index=?e, rels=?b]]
rule NP[sem=[index=?e, rels=and(?a, ?b)]] -> *NP[sem=[index=?e, rels=?a]] PP[sem=[index=?e, rels=?b]]
rule PP[sem=[index=?e, rels=and(?a, ?b)]] -> *P[sem=[index=?e, obj=?o, rels=?a]] NP[sem=[index=?o, rels=?b]]
word sees: V[sem=[index=?e, rels=see(?e)]]
word near: P[sem=[index=?e, obj=?o, rels=near(?e, ?o)]]
word kim, cats, sandy: NP[sem=[index=?i, rels=thing(?i)]]
""",
    "difference lists": """\
start S
rule S[sem=?a, end=?c] -> NP[sem=?a, end=?b] *VP[sem=?b, end=?c]
rule VP[sem=?a, end=?c] -> *V[sem=?a, end=?b] NP[sem=?b, end=?c]
rule VP[sem=<v, ...?a>, end=?c] -> *VP[sem=?a, end=?b] PP[sem=?b, end=?c]
rule NP[sem=<n, ...?a>, end=?c] -> *NP[sem=?a, end=?b] PP[sem=?b, end=?c]
rule PP[sem=?a, end=?c] -> *P[sem=?a, end=?b] NP[sem=?b, end=?c]
word sees: V[sem=<see, ...?e>, end=?e]
word near: P[sem=<near, ...?e>, end=?e]
word kim, cats, sandy: NP[sem=<thing, ...?e>, end=?e]
""",
    "categories that are terms": """\
start x(s, _)
rule x(s, s(?a, ?b)) -> x(np, ?a) *x(vp, ?b)
rule x(vp, app(?a, ?b)) -> *x(v, ?a) x(np, ?b)
rule x(vp, mod(?a, ?b)) -> *x(vp, ?a) x(pp, ?b)
rule x(np, mod(?a, ?b)) -> *x(np, ?a) x(pp, ?b)
rule x(pp, app(?a, ?b)) -> *x(p, ?a) x(np, ?b)
word sees: x(v, see)
word near: x(p, near)
word kim, cats, sandy: x(np, thing)
""",
    "trees": """\
start S
tree tv: (S[sem=?s] NP[sem=?x]! (VP[sem=?s]/[sem=see(?x, ?y)] V<> NP[sem=?y]!))
tree name: (NP[sem=?t]/[sem=?s] N[sem=?s]<>)
tree np-pp: (NP[sem=_]/[sem=near(?x, ?y)] NP[sem=?x]* (PP P<> NP[sem=?y]!))
tree vp-pp: (VP[sem=_]/[sem=near(?x, ?y)] VP[sem=?x]* (PP P<> NP[sem=?y]!))
word sees: V anchors tv
word near: P anchors np-pp, vp-pp
word kim, cats, sandy: N[sem=thing] anchors name
""",
}
LOGIC = r"""S[SEM=<?a(?b)>] -> NP[SEM=?a] VP[SEM=?b]
VP[SEM=<?a(?b)>] -> V[SEM=?a] NP[SEM=?b]
VP[SEM=<?b(?a)>] -> VP[SEM=?a] PP[SEM=?b]
NP[SEM=<?b(?a)>] -> NP[SEM=?a] PP[SEM=?b]
PP[SEM=<?a(?b)>] -> P[SEM=?a] NP[SEM=?b]
V[SEM=<\y x.see(x,y)>] -> 'sees'
P[SEM=<\y x.near(x,y)>] -> 'near'
NP[SEM=<kim>] -> 'kim'|'cats'|'sandy'
"""
SUMS = """\
%start S
S[SEM=(?a+?b)] -> NP[SEM=?a] VP[SEM=?b]
VP[SEM=(?a+?b)] -> V[SEM=?a] NP[SEM=?b]
VP[SEM=(?b+?a)] -> VP[SEM=?a] PP[SEM=?b]
NP[SEM=(?b+?a)] -> NP[SEM=?a] PP[SEM=?b]
PP[SEM=(?a+?b)] -> P[SEM=?a] NP[SEM=?b]
V[SEM='see'] -> 'sees'
P[SEM='near'] -> 'near'
NP[SEM='kim'] -> 'kim'|'cats'|'sandy'
"""
PROLOG = """\
top(x(s, _, _)).
string(x(_, _, Words-[]), Words).
head(x(_, _, _), x(_, _, _)).
rule(x(vp, B, Q-R), x(s, s(A, B), P-R), [x(np, A, P-Q)]).
rule(x(H, A, P-Q), x(M, f(A, B), P-R), [x(D, B, Q-R)]) :-
    member(M-H-D, [vp-v-np, vp-vp-pp, np-np-pp, pp-p-np]).
rule(x(C, W, [W|T]-T)) :- member(C-W, [np-kim, np-cats, np-sandy, v-sees, p-near]).
"""
