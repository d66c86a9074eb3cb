"""What points are worth."""

ENOUGH = 3
"""The points that a reading needs to be taken, or to stand in the way of another."""
LEAD = 2
"""The points by which the winner must lead."""

CLOSE = 2.5
"""A reading that loses by no more than this is named in a note."""
SHAPELY = 13
"""The points of a square that is symmetric or has an empty diagonal."""
