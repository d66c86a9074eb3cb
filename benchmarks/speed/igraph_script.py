"""Draw 25 graphs with the observed degrees and measure three metrics, as a user of igraph would.

The command `explain` is timed against this script.
"""

import sys

import igraph

observed = igraph.Graph.Read_Ncol(sys.argv[1], directed=False).simplify()
for _ in range(25):
    graph = igraph.Graph.Degree_Sequence(observed.degree(), method="vl")
    print(graph.diameter(), graph.assortativity_degree(), graph.community_multilevel().modularity)
