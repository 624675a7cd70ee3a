"""Text to statements with source spans, for every notation. Reading never fails."""
