"""The rules by which a table is read, each with its name, the points that it gives a reading, and its reason."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum

from nullmodels.why import Fired

ENOUGH, LEAD, CLOSE = 3, 2, 2.5
"""The thresholds for choosing a reading.

The winner needs `ENOUGH` points and a lead of `LEAD` points. A loser within `CLOSE` points of it is named in a note.
"""


class Rule(Enum):
    # These rules decide which two columns are the ends of the edges (see scoring/ends.py).
    NAMED_ENDS = 40, "Their names are those of two ends, such as from and to, or winner and loser."
    LINE_LIST = 40, "Each row is a case, and a column names the case that it came from."
    ALSO_NAMED = 20, "The header calls them ends, but has a better pair."
    TWIN_NAMES = 6, "They are called alike, as monkey1 and monkey2 are. Less for bare letters, or beside a third."
    COME_FIRST = 4, "Ends come first, or after a group, or each beside its own trait."
    SIDE_BY_SIDE = 1, "They are neighbours. Double if they are the first that could be nodes."
    SHARED_NAMES = 4, "The same names occur in both."
    SHARED_WORDS = 2, "Numbers are shared by chance, and words are not."
    ORDERED = 2, "The smaller number always comes first, or always second, as programs write edges."
    NO_LOOPS = 3, "No row joins a node to itself, where chance would have made some."
    NO_REPEATS = 2, "No pair is repeated, where chance would have repeated some."
    MEASURED = -8, "One holds fractions, which are measurements."
    UNLIKE = -5, "One holds numbers and the other words."
    NO_NODES = -5, "One holds dates, or is called as a trait or a weight is."
    SHARED_ELSEWHERE = -3, "They share no name, while one of them shares names with a third column."
    AS_BY_CHANCE = -2, "Self-loops and repeats are as common as by chance."
    TWO_FLAGS = -4, "Both say yes or no."
    MANY_ZEROS = -3, "Both are full of zeros, as counts are."
    ROW_NUMBERS = -1.5, "The first counts the rows. More if the next two look like ends."
    CLOCK = -2, "The first rises as a clock does, and the next two look like ends."
    OWN_IDS = -2, "The first is called id and differs in every row, and the next two share more."
    ONE_GROUP = -3, "The first is one number while pairs repeat, or follows from the second as a group does."
    STAR = 5, "The first is one number throughout, and no pair repeats: the centre of a star."
    TRAITS = -4, "One follows from another column, as a node's sex does."
    FEW_VALUES = -3, "They have too few values for nodes: ratings, or kinds."
    LATER_NUMBERS = -1, "They hold numbers, after two columns of words, of tags, or that share numbers about as well."
    # These rules score matrices (see scoring/matrices.py).
    SAME_LABELS = 60, "The same labels stand above and beside."
    SOME_LABELS = 15, "Most labels stand both above and beside."
    SHAPELY = 13, "It is square, and symmetric, triangular or even on its diagonal."
    SQUARE = 8, "It is square, which few tables are by chance."
    PRESENCES = 6, "It holds only 0 and 1."
    SPARSE = 5, "It holds counts with many zeros. Less if they are few."
    WIDE = 3, "It has many columns of values."
    LABELLED = 1, "Labels stand above the values (1), beside them (2), or around an empty corner (2)."
    COLUMNS_ALIKE = 2, "Its columns are called alike, as sp1 and sp2 are."
    TWO_COLUMNS = -3, "It has only two columns of values."
    SCALES = -4, "All of one column lies above all of another."
    MEASURES = -6, "Its columns are called as traits and weights are."
    NEGATIVE = -6, "Counts and presences are never negative."
    REPEATED_LABELS = -4, "The labels of its rows repeat."
    WORDS_FIRST = -2, "Columns of words stand before the values, as in a list."
    LIKE_ENDS = -3, "Its first two columns share values, and avoid self-loops and repeats."
    SIDES_ASKED = 4, "The option keep asks for sides."
    ENDS_IN_ROWS = 15, "Its two rows share their values, as sources and targets do."
    ONE_ROW = 15, "One label and a row of numbers stand under a header."
    # These rules score other kinds of list (see scoring/lists.py). The last two adjust a score to that of a rival.
    MEMBERS = 55, "Columns called alike, or one called members, hold names; and the rows belong to none of them."
    MAYBE_MEMBERS = 0, "Columns called alike could hold names, but nothing proves it."
    ROW_EACH = 3, "Each node has one row."
    PARTNER_NAMES = 3, "The header runs friend1, friend2, or the like."
    UNEVEN = 3, "The rows differ in length."
    IN_ONE_CELL = 6, "One cell lists several nodes."
    ID_AND_LABEL = 20, "Gephi heads its table of nodes Id and Label."
    KEYED = 1.5, "The column that differs in every row is called id or name."
    DESCRIBED = 3, "Other columns are called as traits are. Half as much for groups."
    AS_GOOD = 1, "It explains the table as well as a rival and takes its points, so that neither wins by default."
    RULED_OUT = -1, "A rival explains the table better."
    # These rules say why a row is left out.
    HEADER = 0, "It has the usual names of columns, or words above numbers, or the options say so."
    INDEX_HEADER = 0, "It heads the row numbers of R or pandas, or numbers the columns as pandas does."
    UNLIKE_THE_REST = 0, "Its words occur nowhere else and look unlike the names below, so it is a header."
    REPEATED_HEADER = 0, "Files that are joined end to end keep each one's header."
    TITLE = 0, "It stands above the header, or is shaped like no row of data."
    SIZE_LINE = 0, "It counts the nodes and the edges."
    COMMENT = 0, "A line that begins with #, % or // is a comment."
    COMMENTED_OUT = 0, "Rows that begin with # or % were taken as comments."
    EMPTY = 0, "It holds nothing."
    NO_TIE = 0, "In a list of pairs, a row with 0, no or a gap was taken as no tie."
    ZERO_WEIGHT = 0, "In a list of all pairs, a weight of 0 is no tie."
    NO_NAME = 0, "A dash or a question mark was taken as a partner who is not known."
    TOTAL = 0, "It is called a total, or adds up the others."
    # These rules say why a column is used (see values.py and edgelist.py).
    NAMED_WEIGHT = 0, "The options name it as the weight, or it is called as weights are."
    ONLY_MEASURE = 0, "It is the only column of measurements, so it is the weight."
    MARKS_TIES = 0, "It says which rows are ties: every pair is listed, or it is called tie and the list is no log."
    DIRECTIONS = 0, "It says of each tie whether it is directed."
    # These rules say why a column is left out (see values.py and twomode.py).
    TIME = 0, "It holds dates or times."
    NO_NUMBERS = 0, "It holds words."
    CODE = 0, "It is called as ids, kinds and row numbers are."
    COUNTER = 0, "It counts on from row to row."
    LEADS = 0, "It stands before the ends, as a group does."
    DESCRIBES = 0, "It describes a node, a group or a site."
    YES_OR_NO = 0, "It says yes or no, and nothing shows that no means no tie."
    ZEROS_IN_A_LOG = 0, "Each row is an event, and its zeros would delete events."
    UNSAID = 0, "The format puts the weight third."
    SECOND_BEST = 0, "It could be a weight, but is not the only one, nor the best named."
    PARTNER_COUNT = 0, "It counts the partners in its row."
    NO_PARTNERS = 0, "It does not hold the nodes' names."

    def __init__(self, points: float, reason: str) -> None:
        self.points, self.reason, self.label = points, reason, self.name.lower().replace("_", " ")

    def fired(self, effect: str) -> Fired:
        return Fired(self.label, effect, self.reason)


GUESSES = {
    Rule.NO_TIE: "If that is right, say so (--weight NAME --threshold 0). If every row is a tie, delete that column.",
    Rule.NO_NAME: "If it is a name, put it in quotes.",
    Rule.COMMENTED_OUT: "If they are data, put the names in quotes.",
    Rule.TITLE: "If they are data, delete the real titles and give --header or --no-header.",
}
"""The rules that may mistake rows of data for something else, each with advice for the user."""

Signs = Mapping[Rule, float]
"""The evidence on a reading: each rule with a strength by which its points are multiplied. True counts as 1."""


def total(signs: Signs) -> float:
    return sum(rule.points * strength for rule, strength in signs.items())


def level_with(signs: Signs, points: float) -> Signs:
    """Return `signs` with an adjustment that raises or lowers their total to `points`, the score of a rival."""
    rule = Rule.AS_GOOD if points > total(signs) else Rule.RULED_OUT
    return {**signs, rule: signs.get(rule, 0) + abs(points - total(signs))}


def first(rules: Mapping[Rule, object]) -> Rule | None:
    """Return the first of the `rules` whose value is true, or None if there is none."""
    return next((rule for rule, holds in rules.items() if holds), None)
