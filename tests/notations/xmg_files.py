"""XMG's XML from short Python, with an element on each line as XMG writes it."""

from support import write

MAIN = 'start s\ninclude "trees.xml"\ninclude "lemmas.xml"\ninclude "forms.xml"\n'


def element(tag, *children, **attributes):
    opening = "".join(f' {name}="{value}"' for name, value in attributes.items() if value)
    return f"<{tag}{opening}>\n{''.join(children)}</{tag}>\n" if children else f"<{tag}{opening}/>\n"


def fs(coref="", **features):
    """A value is an atom, `@variable`, `a|b`, or XML."""
    return element("fs", *(element("f", _value(v), name=name) for name, v in features.items()), coref=coref)


def _value(text):
    if "|" in text:
        return element("vAlt", *map(_value, text.split("|")))
    return text if text[0] == "<" else element("sym", **{"varname" if text[0] == "@" else "value": text})


def node(cat, *children, kind="std", name="", **features):
    return element("node", element("narg", fs(cat=cat, **features)), *children, type=kind, name=name)


def anchor(cat, **features):
    return node(cat, kind="anchor", **features)


def entry(name, root, family="", **interface):
    parts = element("tree", root, id=name), element("interface", fs(**interface))
    return element("entry", f"<family>{family or name}</family>\n", *parts, name=name)


def lemma(name, cat, family, *parts, **wanted):
    anchoring = element("anchor", element("filter", fs(**wanted)), *parts, tree_id=f"family[@name={family}]")
    return element("lemma", anchoring, name=name, cat=cat)


def equation(name, half, **features):
    return element("equation", fs(**features), type=half, node_id=name)


def coanchor(name, *words):
    return element("coanchor", *(f"<lex>{word}</lex>\n" for word in words), node_id=name)


def morph(form, cat, name="", **features):
    return element("morph", element("lemmaref", fs(**features), cat=cat, name=name or form), lex=form)


def clause(*objects, **verb):
    subject = node("np", kind="subst", name="Subject", top=fs(num="@N"))
    return node("s", subject, node("vp", anchor("v", num="@N", **verb), *objects))


TREES = [
    entry("name", node("np", anchor("n", top=fs("@A")), bot=fs("@A"))),
    entry("intransitive", clause()),
    entry("active", clause(node("np", name="Object")), "transitive", voice="active"),
    entry("middle", clause(), "transitive", voice="middle"),
    entry("particle", clause(node("p", kind="coanchor", name="Particle"))),
    entry("adverb", node("vp", node("vp", kind="foot"), anchor("adv"))),
]
LEMMAS = [
    lemma("zoë", "n", "name"),
    lemma("sheep", "n", "name"),
    lemma("cat", "n", "name"),
    lemma("sleep", "v", "intransitive"),
    lemma("wash", "v", "transitive"),
    lemma("see", "v", "transitive", voice="active"),
    lemma("gather", "v", "transitive", equation("Object", "top", num="pl")),
    lemma("give", "v", "particle", coanchor("Particle", "up", "in")),
    lemma("often", "adv", "adverb"),
]
FORMS = [
    morph("zoë", "n", num="sg"),
    morph("sheep", "n", num="sg|pl"),
    morph("cats", "n", "cat", num="pl"),
    morph("sleep", "v", num="pl"),
    morph("sleeps", "v", "sleep", num="sg"),
    morph("washes", "v", "wash", num="sg"),
    morph("sees", "v", "see", num="sg"),
    morph("gathers", "v", "gather", num="sg"),
    morph("gives", "v", "give", num="sg"),
    morph("often", "adv"),
]


def texts(trees=(), lemmas=(), forms=(), tests=""):
    """The files of a small grammar of English, with these additions."""
    declaration = '<?xml version="1.0" encoding="UTF-8"?>\n'
    return {
        "g.hcg": MAIN + tests,
        "trees.xml": declaration + element("grammar", *TREES, *trees),
        "lemmas.xml": declaration + element("mcgrammar", element("lemmas", *LEMMAS, *lemmas)),
        "forms.xml": declaration + element("mcgrammar", element("morphs", *FORMS, *forms)),
    }


def save(folder, files):
    """Gives the path of the first."""
    paths = [write(folder / name, text) for name, text in files.items()]
    return paths[0]
