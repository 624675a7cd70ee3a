"""A second reading of the grammar language, against which the parser's counts are checked.

Nothing here imports the product: code that both sides shared could be wrong in both.
"""
