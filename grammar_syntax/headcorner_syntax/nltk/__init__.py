"""The notations of NLTK: .cfg, .fcfg and .pcfg."""
