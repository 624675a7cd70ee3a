"""Feature structures, terms and lists: unification, subsumption and their printed form."""
