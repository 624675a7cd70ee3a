"""Small random grammars, free of errors and with finitely many derivations, and sentences to try on them.

Each feature keeps one type of value, and each variable belongs to one type. Counts are finite because
a rule with one daughter goes down `CATEGORIES`, and every empty is sponsored. Each grammar uses only
some parts of the language: one that used them all would seldom accept a sentence.
"""

import random
from collections import Counter
from dataclasses import replace

from oracle.brute_force import (
    build_entry,
    build_rule,
    category_name,
    head_index,
    multiplied_out,
    variables,
)
from oracle.model import (
    ADJACENT,
    PRECEDES,
    UNION,
    Both,
    Call,
    Choice,
    Compact,
    Daughter,
    Empty,
    Entry,
    Every,
    Grammar,
    Join,
    List,
    Nothing,
    Op,
    Quoted,
    Ref,
    Rule,
    Slot,
    Struct,
    Term,
    Vacant,
    Var,
    cat,
)
from oracle.values import Clash, build, check_acyclic, unify

CATEGORIES = ("S", "A", "B", "C")
WORDS = ("a", "b", "c", "d")
ATOMS = ("p", "q", "r")
FIELDS = ((None,), (None,), ("x",), ("x", "y"), ("x", "y"), ("x", "y", "z"), ("x", "y", "z"))
LONGEST = 5
MOST_LEAVES = 6  # words and slots together; each one more multiplies the phrases that the oracle must list


def random_case(seed, sentences=4):
    """A grammar and up to that many different sentences, all of whose words it knows."""
    rng = random.Random(seed)
    grammar = GrammarMaker(rng).grammar()
    return grammar, SentenceMaker(rng, grammar).sentences(sentences)


def distinct(statements):
    return tuple({str(statement): statement for statement in statements}.values())


class Dice:
    def __init__(self, rng):
        self.rng = rng
        self.pick = rng.choice

    def chance(self, probability):
        return self.rng.random() < probability

    def some(self, things, probability):
        return [thing for thing in things if self.chance(probability)]


class GrammarMaker(Dice):
    def __init__(self, rng):
        super().__init__(rng)
        self.categories = CATEGORIES[: self.pick([3, 3, 4])]
        self.words = WORDS[: self.pick([3, 4])]
        self.features = self.some(["f"], 0.85) + self.some(["g", "agr", "sem", "stack"], 0.25)
        self.free_order = self.pick([0, 0.5, 0.9])
        self.subcategorizes = self.chance(0.2)
        fields = self.pick(FIELDS)
        heads = self.some(self.features, 0.3) + self.some(["cat"], 0.1)
        # Statements are added to this as they are made, so that later ones can be checked against it.
        self.made = Grammar(
            (), (), head_features=tuple(heads), fields=fields, starred=rng.randrange(len(fields))
        )

    def grammar(self):
        made = self.made
        if self.subcategorizes or self.chance(0.35):
            arities = [2] * self.pick([1, 2, 3]) + self.some([1, 3], 0.3)
            made.ops = tuple(self.op(f"o{i}", arity) for i, arity in enumerate(arities))
        made.starts = distinct(
            self.sound(self.start, name) for name in ["S", *self.some(self.categories, 0.2)]
        )
        mothers = ["S", *(self.pick(self.categories[:-1]) for _ in range(self.pick([1, 2, 2, 3])))]
        rules = [self.sound(self.rule, mother) for mother in mothers]
        made.rules = distinct(rules + [self.complement_rule()] * self.subcategorizes)
        if self.chance(0.55):
            made.empties = tuple(self.sound(self.empty, name) for name in ["t", *self.some(["u"], 0.3)])
            made.everies = tuple(self.sound(self.every) for _ in self.some(range(2), 0.2))
        forms = [*self.words, *self.some(self.words, 0.4)]
        forms += [f"{self.pick(self.words)} {self.pick(self.words)}" for _ in self.some(range(2), 0.15)]
        # Lower categories come first, since fewer rules build them.
        names = [*reversed(self.categories), *(self.pick(self.categories) for _ in forms)]
        entries = [self.sound(self.entry, form, name) for form, name in zip(forms, names, strict=False)]
        named = {slot.empty for statement in [*entries, *made.everies] for slot in statement.slots}
        for empty in made.empties:
            if empty.name not in named:
                entry = self.pick(entries)
                entry.slots += (Slot(empty.name),)
        made.entries = distinct(entries)
        return made

    def sound(self, make, *arguments):
        """Draws again until the statement's values are consistent."""
        while True:
            try:
                return make(*arguments)
            except Clash:
                pass

    # Values

    def atom(self):
        return self.pick(ATOMS[:2])

    def constant(self):
        return Choice(tuple(self.rng.sample(ATOMS, 2))) if self.chance(0.3) else self.atom()

    def atomic(self):
        variable = Var(self.pick("xxy"))
        if self.chance(0.5):
            return Both(variable, self.constant()) if self.chance(0.15) else variable
        return self.constant()

    def value(self, feature):
        match feature:
            case "agr":
                inner = Struct({key: self.atomic() for key in self.some("fg", 0.6)})
                return self.pick([Var("agr"), Var("agr"), inner, inner, Both(Var("agr"), inner)])
            case "sem":
                first, second = Var("s"), Var("r")
                terms = [Term("one", (self.atomic(),)), Term("not", (first,)), Term("and", (first, second))]
                return self.pick([first, first, first, second, second, *terms])
            case "stack":
                rest, top = Var("rest"), (self.atomic(),)
                return self.pick([rest, rest, rest, List(), List(top), List(top, rest), List(top, rest)])
        return self.atomic()

    def structure(self, probability):
        return {feature: self.value(feature) for feature in self.some(self.features, probability)}

    def category(self, name, probability=0.5):
        return cat(name, **self.structure(probability))

    def lexical(self, name):
        value = self.category(name, 0.6)
        if self.subcategorizes:
            wanted = [self.category(self.pick(self.categories), 0.2) for _ in self.some(range(2), 0.45)]
            value.features["sub"] = List(tuple(wanted))
        if self.made.ops and self.chance(0.5):
            names = tuple(op.name for op in self.made.ops)
            several = len(names) > 1 and self.chance(0.4)
            value.features["order"] = Choice(names[:2]) if several else self.pick(names)
        return value

    # Strings

    def expression(self, parts):
        if len(parts) == 1:
            found = parts[0]
        else:
            cut = self.rng.randrange(1, len(parts))
            operator = self.pick([PRECEDES, UNION, UNION]) if self.chance(self.free_order) else ADJACENT
            found = Join(operator, self.expression(parts[:cut]), self.expression(parts[cut:]))
        if self.chance(0.1):
            return Compact(found)
        return Vacant(found) if self.chance(0.03) else found

    def yields(self, labels):
        fields = self.made.fields
        parts = []
        for label in labels:
            parts += [Ref(label)] if self.chance(0.35) else [Ref(label, field) for field in fields]
        parts += self.some([Nothing()], 0.05)
        if self.chance(0.6):
            self.rng.shuffle(parts)
        groups = [[] for _ in fields]
        for part in parts:
            self.pick(groups).append(part)
        return tuple(self.expression(group) if group else Nothing() for group in groups)

    def op(self, name, arity):
        parameters = ("h", "a", "b")[:arity]
        return Op(name, parameters, self.yields(parameters))

    # Statements

    def start(self, name):
        value = self.category(name, 0.25)
        check_acyclic([build(value, {})])
        return value

    def daughter(self, mother):
        if self.chance(0.1):
            return Quoted(self.pick(self.words))
        # Much recursion makes more phrases than the oracle can list.
        lower = self.categories[self.categories.index(mother) + 1 :]
        return self.category(self.pick(lower if self.chance(0.65) else self.categories))

    def rule(self, name):
        size = self.pick([1, 2, 2, 2, 3, 3])
        head = self.rng.randrange(size)
        values = [self.daughter(name) for _ in range(size)]
        names = [category_name(value) for value in values]
        optional = self.rng.randrange(size) if self.chance(0.4) else None
        daughters = []
        for i, (value, own) in enumerate(zip(values, names, strict=True)):
            label = own if own and names.count(own) == 1 and self.chance(0.6) else f"d{i}"
            starred = i == head and (size > 1 or self.chance(0.5))
            daughters.append(Daughter(label, value, starred, optional=i == optional and i != head))
        rule = Rule(self.category(name), tuple(daughters))
        if self.subcategorizes:
            rule.mother.features["sub"] = List()

        labels = [daughter.label for daughter in daughters]
        ops = [op.name for op in self.made.ops if len(op.parameters) == size]
        if ops and self.chance(0.6):
            self.rng.shuffle(labels)
            rule.yields = Call(self.pick([Var("op"), self.pick(ops)]), tuple(labels))
            if rule.yields.op == Var("op"):
                for value in self.some([rule.mother, *values], 0.5):
                    if isinstance(value, Struct):
                        value.features["order"] = Var("op")
        elif self.chance(0.65):
            rule.yields = self.yields(labels)

        for copy in multiplied_out(rule):
            only = category_name(copy.daughters[0].value) if len(copy.daughters) == 1 else None
            if only and CATEGORIES.index(only) <= CATEGORIES.index(name):
                raise Clash
            mother, nodes = build_rule(self.made, copy, {})
            check_acyclic(filter(None, [mother, *nodes]))
        return rule

    def complement_rule(self):
        """The rule of a lexicalist grammar, whose second daughter is a variable."""
        head = Struct({"cat": Var("cat"), "sub": List((Var("arg"),), Var("more"))})
        argument = self.pick([Var("arg"), Both(Var("arg"), Struct({"order": Var("op")}))])
        yields = self.yields(["h", "a"]) if argument == Var("arg") else Call(Var("op"), ("h", "a"))
        daughters = (Daughter("h", head, head=True), Daughter("a", argument))
        return Rule(Struct({"cat": Var("cat"), "sub": Var("more")}), daughters, yields)

    def empty(self, name):
        wanted = [category_name(daughter.value) for rule in self.made.rules for daughter in rule.daughters]
        value = self.lexical(self.pick([own for own in wanted if own not in (None, "S")] or self.categories))
        check_acyclic([build(value, {})])
        return Empty(name, value)

    def slots(self, owner):
        slots = []
        for _ in range(self.pick([1, 1, 1, 2])):
            features = self.structure(0.5)
            # The language does not say whether an unused `t[f=?x & p]` narrows its entry's `?x`.
            features = {key: value for key, value in features.items() if "&" not in str(value)}
            # Sharing would be rare if it were left to chance.
            for feature in self.some(self.features, 0.7):
                if feature in owner.features and variables(owner.features[feature]):
                    features[feature] = owner.features[feature]
            written = Struct(features) if features else None
            # The language does not say whether the copies in `2 t[f=?x]` share a variable of their own.
            twice = variables(written) <= variables(owner) and self.chance(0.15)
            slots.append(Slot(self.pick(self.made.empties).name, written, self.chance(0.25), 1 + twice))
        return tuple(slots)

    def every(self):
        features = {feature: self.atomic() for feature in self.some(self.features, 0.6) if feature in "fg"}
        pattern = cat(self.pick(self.categories), **features)
        # Two features with one variable would ask whether equal atoms count as shared.
        if len(features) == 2 and variables(features["f"]) & variables(features["g"]):
            raise Clash
        every = Every(pattern, self.slots(pattern))
        self.check_slots(replace(self.made, everies=()), Entry("", pattern, every.slots))
        return every

    def entry(self, form, name):
        value = self.lexical(name)
        # Whether a missing feature matches `[f=?x]` is left open, so the feature is never missing.
        for every in self.made.everies:
            if category_name(every.pattern) == name:
                for feature in every.pattern.features:
                    value.features.setdefault(feature, self.atomic())
        entry = Entry(form, value, self.slots(value) if self.made.empties and self.chance(0.55) else ())
        self.check_slots(self.made, entry)
        return entry

    def check_slots(self, grammar, entry):
        _, slots = build_entry(grammar, entry, 0)
        empties = {empty.name: empty.value for empty in grammar.empties}
        for i in range(len(slots)):
            category, fresh = build_entry(grammar, entry, 0)
            unify(fresh[i].node, build(empties[fresh[i].empty], {}))
            check_acyclic([category, fresh[i].node])


class SentenceMaker(Dice):
    """Expands the rules with no regard to features or slots, so that many sentences are near misses."""

    def __init__(self, rng, grammar):
        super().__init__(rng)
        self.grammar = grammar
        self.rules = [copy for rule in grammar.rules for copy in multiplied_out(rule)]
        self.words = sorted({word for entry in grammar.entries for word in entry.form.split()})
        self.supply = Counter()
        for entry in grammar.entries:
            self.supply |= {entry.form.split()[0]: len(build_entry(grammar, entry, 0)[1])}

    def sentences(self, number):
        found = {}
        for _ in range(number * 3):
            fields = self.phrase(self.pick(self.grammar.starts), self.pick([1, 2, 2, 3, 3]), top=True)
            words = [word for field in fields for word in field]
            if self.chance(0.15):
                self.rng.shuffle(words)
            if self.chance(0.1):
                words.insert(self.rng.randint(0, len(words)), self.pick(self.words))
            slots = sum(self.supply[word] for word in words)
            if 0 < len(words) <= LONGEST and len(words) + slots <= MOST_LEAVES:
                found[" ".join(words)] = None
        # Short sentences come up most often and test least.
        return sorted(found, key=lambda sentence: len(sentence.split()) + 3 * self.rng.random())[-number:]

    def leaf(self, form):
        return [form.split() if i == self.grammar.starred else [] for i in range(len(self.grammar.fields))]

    def phrase(self, value, depth, top=False):
        """A list of words for each field."""
        if isinstance(value, Quoted):
            return self.leaf(value.word)
        name = category_name(value) or self.pick(CATEGORIES[:2])
        rules = [rule for rule in self.rules if category_name(rule.mother) in (name, None)]
        forms = [entry.form for entry in self.grammar.entries if category_name(entry.value) == name] * 2
        forms += ["" for empty in self.grammar.empties if category_name(empty.value) == name]
        if not (rules and depth and (top or not forms or self.chance(0.6))):
            return self.leaf(self.pick(forms or self.words))
        rule = self.pick(rules)
        daughters = {daughter.label: self.phrase(daughter.value, depth - 1) for daughter in rule.daughters}
        if rule.yields is None:
            parts, head = list(daughters.values()), head_index(rule)
            fields = parts[head]
            fields[0] = [word for part in parts[:head] for field in part for word in field] + fields[0]
            fields[-1] += [word for part in parts[head + 1 :] for field in part for word in field]
            return fields
        expressions = rule.yields
        if isinstance(rule.yields, Call):
            labels = rule.yields.arguments
            ops = [op for op in self.grammar.ops if len(op.parameters) == len(labels)]
            op = self.pick([op for op in ops if op.name == rule.yields.op] or ops)
            daughters = dict(zip(op.parameters, map(daughters.get, labels), strict=True))
            expressions = op.fields
        return [self.spell(expression, daughters) for expression in expressions]

    def spell(self, expression, daughters):
        match expression:
            case Ref(daughter, field) if daughters.get(daughter):
                named = zip(self.grammar.fields, daughters[daughter], strict=True)
                return [word for name, words in named if field in (name, None) for word in words]
            case Compact(inner) | Vacant(inner):
                return self.spell(inner, daughters)
            case Join(operator, left, right):
                sides = [self.spell(left, daughters), self.spell(right, daughters)]
                turns = [0] * len(sides[0]) + [1] * len(sides[1])
                if operator == UNION:
                    self.rng.shuffle(turns)
                return [sides[turn].pop(0) for turn in turns]
        return []
