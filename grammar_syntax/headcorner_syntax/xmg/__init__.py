"""The grammar, lemma and morph files that XMG compiles and TuLiPA reads."""
