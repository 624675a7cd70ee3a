"""Grammars just under each limit, and past it. The first file of each is the one to name."""

from notations import xmg_files as x

ITEMS = ", ".join(f"i{number}" for number in range(10_000))
LONG = "a " * 999 + "b"
_PROLOG = "top(x(s, _, _)).\nstring(x(_, _, W-[]), W).\nhead(x(_, _, _), x(_, _, _)).\n"


def nested(opening, closing, depth, core="z"):
    return opening * depth + core + closing * depth


def hcg(value, more=""):
    return {"g.hcg": f'start S\nrule S[f=?x] -> A[f=?x]\nword a: A[f={value}]\n{more}test "a" parses 1\n'}


def fcfg(value):
    return {"g.fcfg": f"%start S\nS[F=?x] -> A[F=?x]\nA[F={value}] -> 'a'\n# test \"a\" parses 1\n"}


def prolog(value, body="true", more=""):
    return {"g.pl": f'{_PROLOG}rule(x(s, {value}, [a|T]-T)) :- {body}.\n{more}% test "a" parses 1\n'}


def xmg(root, prologue=""):
    return {
        "g.hcg": x.MAIN + 'test "a" parses 1\n',
        "trees.xml": prologue + x.element("grammar", x.entry("t", root)),
        "lemmas.xml": x.element("mcgrammar", x.element("lemmas", x.lemma("a", "v", "t"))),
        "forms.xml": x.element("mcgrammar", x.element("morphs", x.morph("a", "v"))),
    }


def xmg_value(depth):
    return xmg(
        x.node("s", x.anchor("v"), f=nested('<fs><f name="g">', "</f></fs>", depth, '<sym value="z"/>'))
    )


def xmg_tree(depth):
    opening = x.node("s", "HERE").partition("HERE")[0]
    return xmg(nested(opening, "</node>", depth, x.anchor("v")))


def tree(depth):
    root = nested("(S ", ")", depth, "V<>")
    return {"g.hcg": f'start S\ntree t: {root}\nword a: V anchors t\ntest "a" parses 1\n'}


def includes(depth):
    chain = {f"{number}.hcg": f'include "{number + 1}.hcg"\n' for number in range(1, depth)}
    return {"g.hcg": 'start S\ninclude "1.hcg"\ntest "a"\n', **chain, f"{depth}.hcg": "word a: S\n"}


def branching(notation, is_left, sentence=LONG):
    """A sentence of `a`s with a `b` at the end, or at the start if the tree branches to the left."""
    sentence = sentence[::-1] if is_left else sentence
    sides = "{1} {0}" if is_left else "{0} {1}"
    text = {
        "hcg": f"start S\nrule S -> {sides.format('A', '*S')}\nword a: A\nword b: S\n",
        "sem.hcg": f"start S\nrule S[sem=f(?a, ?s)] -> {sides.format('*A[sem=?a]', 'S[sem=?s]')}\n"
        "word a: A[sem=a]\nword b: S[sem=b]\n",
        "trees.hcg": f"start S\ntree t: (S {sides.format('A<>', 'S!')})\ntree u: (S B<>)\n"
        "word a: A anchors t\nword b: B anchors u\n",
        "cfg": f"S -> {sides.format('A', 'S')} | 'b'\nA -> 'a'\n# ",
        "pcfg": f"S -> {sides.format('A', 'S')} [0.1] | 'b' [0.9]\nA -> 'a' [1.0]\n# ",
        "fcfg": f"%start S\nS[SEM=<very(?s)>] -> {sides.format('A', 'S[SEM=?s]')}\n"
        "S[SEM=<b>] -> 'b'\nA -> 'a'\n# ",
        "pl": _PROLOG
        + "rule(x(s, _, {1}), x(s, _, P-R), [x(a, _, {0})]).\n".format(*sides.format("P-Q", "Q-R").split())
        + "rule(x(a, _, [a|T]-T)).\nrule(x(s, _, [b|T]-T)).\n% ",
    }[notation]
    return {f"g.{notation}": f'{text}test "{sentence}" parses 1\n'}, sentence


def _steps(first, step, levels):
    return first + "".join(step.format(n=number + 1, m=number) for number in range(levels))


def _entities(use):
    laughs = _steps('<!ENTITY e0 "ha">', '<!ENTITY e{n} "&e{m};&e{m};&e{m};">', 30)
    return xmg(x.node("s", x.anchor("v"), f=use), f"<!DOCTYPE grammar [{laughs}]>\n")


UNDER = {
    "list": hcg(f"<{ITEMS}>"),
    "list of variables": hcg("<" + "_, " * 10_000 + "z>"),
    "list of structures": hcg("<" + "[g=z], " * 10_000 + "z>"),
    "choice of atoms": hcg(ITEMS.replace(", ", "|")),
    "list in fcfg": fcfg(f"[{ITEMS}]"),
    "tuple in fcfg": fcfg(f"({ITEMS})"),
    "set in fcfg": fcfg(f"{{{ITEMS}}}"),
    "list in Prolog": prolog(f"[{ITEMS}]"),
    "structure": hcg(nested("[g=", "]", 199)),
    "term": hcg(nested("g(", ")", 199, "_")),
    "lists in lists": hcg(nested("<", ">", 199)),
    "brackets": hcg(nested("(_ & ", ")", 199)),
    "templates": hcg("@t99", _steps("template t0 = z\n", "template t{n} = [g=@t{m}]\n", 99)),
    "structure in fcfg": fcfg(nested("[G=", "]", 199)),
    "tuples in fcfg": fcfg(nested("(", ",)", 199)),
    "logic in fcfg": fcfg("<" + nested("g(", ")", 199) + ">"),
    "term in Prolog": prolog(nested("g(", ")", 197)),
    "structure in XMG": xmg_value(199),
    "tree": tree(199),
    "tree in XMG": xmg_tree(199),
    "includes": includes(200),
    "diamonds of includes": {
        "g.hcg": 'start S\ninclude "a0.hcg"\ninclude "b0.hcg"\ntest "a" parses 1\n',
        **{
            f"{s}{n}.hcg": f'include "a{n + 1}.hcg"\ninclude "b{n + 1}.hcg"\n'
            for n in range(60)
            for s in "ab"
        },
        "a60.hcg": 'word a: S\ninclude "g.hcg"\n',
        "b60.hcg": 'include "b60.hcg"\ninclude "a0.hcg"\n',
    },
}
_DEEP, _COPIES, _PARTS = "limit of 200", "100,000", "1,000,000"
PAST = {
    "structure": (hcg(nested("[g=", "]", 201)), _DEEP),
    "very deep structure": (hcg(nested("[g=", "]", 100_000)), _DEEP),
    "very deep brackets": (hcg(nested("(", ")", 100_000)), _DEEP),
    "deep templates": (
        hcg("@t3000", _steps("template t0 = z\n", "template t{n} = [g=@t{m}]\n", 3_000)),
        _DEEP,
    ),
    "deep values in deep templates": (
        hcg(
            "@t0",
            _steps("template t150 = z\n", "template t{m} = " + nested("f(", ")", 150, "@t{n}") + "\n", 150),
        ),
        _DEEP,
    ),
    "structure in fcfg": (fcfg(nested("[G=", "]", 100_000)), _DEEP),
    "slashes in fcfg": ({"g.fcfg": "S -> " + "A/" * 100_000 + "A\n"}, _DEEP),
    "term in Prolog": (prolog(nested("g(", ")", 100_000)), _DEEP),
    "operators in Prolog": (prolog("z-" * 100_000 + "z"), _DEEP),
    "structure in XMG": (xmg_value(100_000), _DEEP),
    "tree": (tree(100_000), _DEEP),
    "tree in XMG": (xmg_tree(20_000), _DEEP),
    "includes": (includes(202), _DEEP),
    "templates that double": (
        hcg("@t60", _steps("template t0 = _\n", "template t{n} = f(@t{m}, @t{m})\n", 60)),
        _PARTS,
    ),
    "arguments that double": (
        hcg("@t60(z)", _steps("template t0(?x) = ?x\n", "template t{n}(?x) = @t{m}(@t{m}(f(?x)))\n", 60)),
        "limit",
    ),
    "choices": (hcg("<" + "[g=a]|[g=b], " * 40 + "z>"), _COPIES),
    "large copies": (hcg("<" + "[g=a]|[g=b], " * 16 + "z, " * 200 + "z>"), "8,000,000 parts in all"),
    "choices in templates": (
        hcg("@t6", _steps("template t0 = [g=a]|[g=b]\n", "template t{n} = f(@t{m}, @t{m})\n", 6)),
        _COPIES,
    ),
    "optional daughters": (hcg("z", "rule S -> *A" + " (A)" * 40 + "\n"), _COPIES),
    "choices of daughters": (hcg("z", "rule S -> *A" + " {A | S}" * 40 + "\n"), _COPIES),
    "choices in a tree": (hcg("z", "tree t: (S A<>" + " A[f=[g=a]|[g=b]]!" * 40 + ")\n"), _COPIES),
    "choices in Prolog": (prolog("z", ", ".join(["member(_, [a, b, c])"] * 40)), _COPIES),
    "choices that fail in Prolog": (prolog("z", "(true ; true), " * 40 + "a = b"), "limit"),
    "calls that double": (prolog("z", "p60", _steps("p0.\n", "p{n} :- p{m}, p{m}.\n", 60)), "limit"),
    "terms that double": (prolog("X60", _steps("X0 = z", ", X{n} = f(X{m}, X{m})", 60)), _PARTS),
    "sentence": (branching("hcg", False, "a " + LONG)[0], "1,000"),
    "sentence in cfg": (branching("cfg", False, "a " + LONG)[0], "1,000"),
    "sentence in Prolog": (branching("pl", False, "a " + LONG)[0], "1,000"),
}
ENTITIES = _entities("&e30;")
SHARING = {
    "variables that double": hcg(
        _steps("[g0=?x0 & z]", " & [g{n}=?x{n} & f(?x{m}, ?x{m})]", 60) + " & [h=?x60]"
    ),
    "structures that double": hcg(
        _steps("[g0=?x0]", " & [g{n}=?x{n} & [l=?x{m}, r=?x{m}]]", 60) + " & [h=?x60]"
    ),
    "rules that double": {
        "g.hcg": _steps(
            'start A60\ntest "a" parses 1\nword a: A0[sem=z]\n',
            "rule A{n}[sem=f(?x, ?x)] -> A{m}[sem=?x]\n",
            60,
        )
    },
    "labels that double": fcfg(
        "[" + _steps("G0=(1)[H=z]", ", G{n}=(1{n})[L->(1{m}), R->(1{m})]", 60).replace("(10)", "(1)") + "]"
    ),
}
FREE_ORDER = "start S\nrule scramble: S -> *S A yields S ~ A\nword a: A\nword b: S\n"
