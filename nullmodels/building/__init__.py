"""Building the network that is tested from the data that a reader returns.

`networks` turns the ties as they were read into a simple graph, and cuts them by weight on the way. `projecting` turns
a table of groups into a network of individuals, and `pairs` attaches tables of values for pairs of nodes. The steps
themselves are in `nullmodels.deriving`. Here they are applied, and the user is told what they did.
"""
