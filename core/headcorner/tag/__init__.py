"""Lexicalized tree adjoining grammars (Schabes, Abeillé and Joshi 1988)."""
