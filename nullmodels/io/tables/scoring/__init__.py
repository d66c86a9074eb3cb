"""The one place where the possible readings of a table are scored against each other.

Each reading earns points from the same evidence. A clear winner is taken; otherwise the readings that remain are named,
each with the options that select it. A reading that explains the table as well as another is given the other's points,
so that neither wins until some further evidence parts them.
"""
