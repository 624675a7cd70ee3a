"""Load a grammar of natural language, check it, and parse with it.

>>> import headcorner
>>> grammar = headcorner.loads('start S\\nrule S -> NP *VP\\nword kim: NP\\nword sleeps: VP')
>>> [str(analysis.tree) for analysis in grammar.parse("kim sleeps").analyses()]
['(S (NP kim) *(VP sleeps))']

Only the names in `__all__`, and their members without a leading underscore, are public.
"""

from headcorner_syntax.source import Span

from .diagnostics import Diagnostic, GrammarError
from .explaining.explanation import Explanation
from .library import Grammar, load, loads
from .parsing.derivations import Derivation
from .parsing.trees import Tree
from .results import Analysis, Parse, Report, Sponsor
from .testing.runner import TestResult

__version__ = "0.1.0"
__all__ = [
    "Analysis",
    "Derivation",
    "Diagnostic",
    "Explanation",
    "Grammar",
    "GrammarError",
    "Parse",
    "Report",
    "Span",
    "Sponsor",
    "TestResult",
    "Tree",
    "load",
    "loads",
]
