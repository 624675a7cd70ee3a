"""The one grammar model, and how statements compile to it."""
