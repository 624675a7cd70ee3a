"""Grammars of other notations, written out as .hcg."""
