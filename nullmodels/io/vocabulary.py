"""The names that people commonly give to the columns of a table.

A column's name is evidence of what it holds, but a table can be read without any of these names. The functions here
take the name of a column, and most ignore letter case, spaces and punctuation.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache

_SOURCES = "source from src origin orig pre presynaptic sender ego tail start"
_TARGETS = "target to dst dest destination tgt trg post postsynaptic receiver recipient alter head sink end"
_ROLES = (
    "actor:recipient actor:receiver actor:partner giver:receiver donor:recipient focal:partner winner:loser "
    "predator:prey consumer:resource plant:pollinator host:parasite bait:prey infector:infectee infector:infected "
    "case:contact parent:child regulator:target tf:target sending:receiving row:col row:column citing:cited "
    "caller:callee buyer:seller lender:borrower exporter:importer follower:followee von:nach quelle:ziel level0:level1 "
    "pred:prey eater:eaten"
)
_ONE_WAY = re.compile(
    r"pre(?![a-oq-rt-x])|sender|sending|origin|actor|giver|donor|winner|aggressor|initiator|groomer|dominant|pred|prey|"
    r"consumer|resource|eate[rn]|infect|recruit|referred|exposed|regulator|tf$|citing|caller|buyer|lender|exporter|follower"
)
_EATER = re.compile(r"(?:.*predator|pred|.*consumer|eater).*")
_EATEN = re.compile(r".*(?:prey|resource|eaten).*")
_OUTCOMES = re.compile(r".*(?:winner|loser)(?:id|name)?|(?:win|won|loss|lost)s?\d?|drawn?|home(?:team)?|away(?:team)?")
_MEMBER = re.compile(r"(?:member|individual|ind|id|animal|author|participant|attendee|mitglied|membre|miembro)(?:id)?")
_MEMBERS = re.compile(r"(?:group|party|flock)?(?:members|individuals|ids|authors|participants|attendees|composition)")
_PLACES = re.compile(
    r"(?:soma|pos|position|coord|from|to|source|target)?(?:[xyz]|lat|lon|lng|long|latitude|longitude)[12ab]?"
)
_OCCASIONS = re.compile(
    r"(?:event|obs|observation|record|bout|scan|sample|sighting|flock|party|round|match|contest|seq|sequence|line)"
    r"(?:id|no|nr|num|number)?|nr"
)
_GATHERINGS = re.compile(
    r"(?:group|flock|party|herd|pod|shoal|sighting|event|meeting|paper|article|publication|doi|board|film|movie)"
    r"(?:id|no|nr|num|number)?"
)
_NODE_WORDS = (
    "node|vertex|id|name|protein|gene|interactor|symbol|individual|ind|animal|person|participant|subject|user|actor|"
    "species|neuron|cell|region|roi|author|character|airport|city|item|var"
)
_FILLER = re.compile(rf"(?:{_NODE_WORDS}|label|idx|index|code)*")
_NUMBERED = re.compile(r"(.*?)([12abijxy])(id|name)?")
_SECOND = {"1": "2", "a": "b", "i": "j", "x": "y"}

WEIGHTS = ("weight", "weights", "combinedscore", "value", "score", "strength", "count", "freq", "frequency")
WEAK_WEIGHTS = ("w", "n")
_MORE_WEIGHTS = re.compile(
    r"gewicht|anzahl|häufigkeit|poids|effectif|frecuencia|peso|vikt|vekt|waga|edgeweight|sri|hwi"
)
_CORRELATIONS = re.compile(
    r"r|rho|tau|p?corr?|(?:partial|pearson|spearman)?correlation|(?:pearson|spearman)s?(?:r|rho)?"
)
_P_VALUES = re.compile(r"(?:adj|adjusted)?[pq](?:val|value|wert)?(?:adj|adjusted|fdr|holm)?|fdr")
_PRECISIONS = re.compile(
    r"samplesize|nsamples?|nobs|nsubjects|df|dof|se|sd|stderr(?:or)?|(?:ci|conf)(?:low|high|lower|upper)|lower|upper"
)
_EFFORTS = re.compile(
    r"(?:n|no|num|number|total)(?:of)?(?:hosts?)?(?:examined|sampled|tested|scans|trials|surveys|participants)|"
    r"(?:sampling)?effort|(?:hours|minutes|days|time)(?:observed|sampled)|(?:obs|observation)(?:hours|minutes|time)"
)
_DISTANCES = re.compile(r"dist|distance|dissimilarity")
_LENGTHS = re.compile(
    r".*(?:distan[cz]|dissimilarity|entfernung|abstand).*|(?:.*dist|diss|traveltime|cost|latency|separation)"
    r"(?:in)?(?:[ckm]?m|mi|miles|met[er]+s|min|m?s)?|km|miles|met[er]+s|length(?:[ck]?m)"
)
_INDICES = re.compile(
    r"(?:sri|hwi|simpleratio|halfweight|assoc|association|jaccard|dice|cosine|similarity)(?:index)?|ai"
)
_TIES = re.compile(r"(?:is|has|are)?(?:edge|tie|tied|link|linked|connected|connection|exists?|interacts?)")
_MEETINGS = re.compile(
    r"(?:is|are)?(?:adjacent|present|presence|seen|observed|together|met|contact|associat.*|interact.*|friend.*|knows|"
    r"likes|won|wins?|beats?|dominat.*|nominat.*|visit.*)"
)
_SETTINGS = re.compile(
    r"(?:elev|elevation|altitude|temp|temperature|rainfall|wind|humidity|(?:group|party|flock)size)[cm]?"
)
_PARTNERS = re.compile(
    r"(?:best)?(?:friend|nom|nomination|nominee|choice|alter|neighbou?r|nn|contact|partner|peer|parent|boss|manager|"
    r"freund|wahl|amie?|choix|amig[oa]|amic[oa]|vriend)s?"
)
_GROUPS = re.compile(
    r"(?:group|troop|site|plot|colony|network|web|study|session|wave|trial|class|school|village|household|layer|"
    r"habitat|location|population|season)(?:id|name|no)?"
)
_TRAITS = re.compile(
    r"(?:sex|gender|age|ageclass|(?:body)?(?:mass|size|length)|height|rank|status|role|grade|degree|community|"
    r"modularityclass|colou?r|lat|latitude|lon|long|longitude|notes?|comments?|remarks?|geschlecht|sexe|sexo|edad|âge|"
    r"idade|leeftijd)(?:[12abij]|k?g|[cm]m|years)?"
)
_COVARIATES = re.compile(
    r"(?:elev|elevation|alt|altitude|area|depth|temp|temperature|rainfall|precipitation|salinity|richness|easting|"
    r"northing|(?:group|party|flock)size|duration)(?:m|km|ha|k?m2|mm|c|min)?|ph"
)
_TAXA = re.compile(r".*(?:genus|family|order|guild)")
_CAUSES = re.compile(r"(?:(?:infected|exposed|recruited|referred)by|infector|recruiter|sourcecase)(?:id|no)?")
_CASES = re.compile(r"(?:case|patient|person|participant|respondent|subject|animal|farm|)(?:id|no|number|name|)")
_TOTALS = re.compile(r"(?:grand|row|col|column)?(?:totals?|sums?|summe|gesamt|somme|suma|totale|totaal)|all|abundance")
_END_WORDS = re.compile(r"(?<![a-z])(?:from|source|src|to|target|dst)(?![a-z])")
_NOT_NODES = re.compile(r"|unnamed\d+|index|rownames?|row|no|edgeid|type|key|edge")
_ROW_NUMBERS = re.compile(r"|unnamed\d+|index|rownames?|row|rowid|no|nr|x")
_KEY = re.compile(
    r"(?:id|name|label|code|node|vertex|individual|animal|person|participant|subject|ego|respondent|student|pupil|"
    r"nom|nombre|nome|naam|navn|namn|individu|individuo|individuum)+"
)
_TIMES = re.compile(r"t|time|timestamp|date|datetime|year|month|day|week|onset|zeit|datum|fecha|tiempo|temps")
_MOMENTS = re.compile(
    r"(?:t|time|day)?(?:start|begin|end|stop|terminus|offset|first|last)(?:time|date|day|year|seen|frame)?|"
    r"(?:contact|exposure|onset|visit|obs|sample)(?:date|timestamp)|hour"
)


@lru_cache(maxsize=4096)
def normal(name: str) -> str:
    """Return `name` in lower case, with everything but its letters and digits removed."""
    return re.sub(r"[\W_]+", "", name.casefold())


def is_time(name: str) -> bool:
    return _is(_TIMES, name)


def is_moment(name: str) -> bool:
    """Return whether `name` suggests a time, such as when a contact began or ended.

    Names such as start and end can also mean the ends of an edge, which the caller must rule out.
    """
    return is_time(name) or _is(_MOMENTS, name)


def is_row_number(name: str) -> bool:
    return _is(_ROW_NUMBERS, name)


def names_a_node(name: str) -> bool:
    """Return whether `name` suggests a column that identifies the node of each row, such as id or animal_id."""
    return bool(_KEY.fullmatch(normal(name)) or re.search(r"(?i:[\W_]id$|^id[\W_])|[a-z](ID|Id)$", name))


def is_bookkeeping(name: str) -> bool:
    """Return whether `name` suggests something other than nodes, such as a row number, a type, a time or a weight."""
    return _is(_NOT_NODES, name) or is_time(name) or normal(name) in WEIGHTS


def is_weight(name: str) -> bool:
    return normal(name) in WEIGHTS or _is(_MORE_WEIGHTS, name) or is_correlation(name)


def is_correlation(name: str) -> bool:
    return _is(_CORRELATIONS, name)


def is_statistic(name: str) -> bool:
    """Return whether `name` suggests the certainty of another value, such as a p-value or a sample size."""
    return _is(_P_VALUES, name) or _is(_PRECISIONS, name)


def is_p_value(name: str) -> bool:
    return _is(_P_VALUES, name)


def is_code(name: str) -> bool:
    """Return whether `name` suggests codes rather than quantities, such as observer_id or contact_type."""
    coded = re.search(r"(?i:(?:^|[\W_])(?:id|type|code|category|observer)$)|[a-z](?:ID|Id|Type|Code)$", name)
    return bool(coded) or normal(name) == "x"


def is_effort(name: str) -> bool:
    """Return whether `name` suggests sampling effort, such as n_examined."""
    return _is(_EFFORTS, name)


def is_inverse(name: str) -> bool:
    """Return whether `name` suggests that a small value means a strong tie, as with a distance or a p-value."""
    return _is(_P_VALUES, name) or _is(_DISTANCES, name)


def is_distance(name: str) -> bool:
    """Return whether `name` suggests a distance or a cost, with or without its unit."""
    return _is(_LENGTHS, name)


def is_index(name: str) -> bool:
    """Return whether `name` suggests an index of association or similarity."""
    return _is(_INDICES, name)


def is_amount(name: str) -> bool:
    """Return whether `name` suggests how long or how often something happened, such as duration or n_bites."""
    return bool(
        re.search(r"(?i:durat|dauer|durée|minut|second|hours|counts?$|^(?:n|no|num|number)[\W_])|^n[A-Z]", name)
    )


def is_outcome(name: str) -> bool:
    """Return whether `name` suggests a record of contests, such as winner, loser or draw."""
    return _is(_OUTCOMES, name)


def is_occasion(name: str) -> bool:
    """Return whether `name` suggests a column that numbers events or sightings."""
    return _is(_OCCASIONS, name)


def is_gathering(name: str) -> bool:
    """Return whether `name` suggests something that individuals take part in together, such as a flock or a paper."""
    return _is(_GATHERINGS, name)


def is_place(name: str) -> bool:
    """Return whether `name` suggests a coordinate, such as x or latitude."""
    return _is(_PLACES, name)


def lists_members(name: str) -> bool:
    return _is(_MEMBERS, name)


def is_member(stem: str) -> bool:
    """Return whether numbered columns with this stem can only hold individuals, as member1 and member2 do."""
    return _is(_MEMBER, stem)


def runs_one_way(source: str) -> bool:
    """Return whether the name of the source column implies directed ties, as sender and winner do.

    The name source itself does not, because undirected lists are often headed source and target too.
    """
    return _ONE_WAY.match(normal(source)) is not None


def declares_directions(name: str, values: Collection[str]) -> bool:
    """Return whether a column says of each tie whether it is directed, as Gephi's column Type does."""
    said = {normal(value) for value in values} if len(values) < 9 else set()
    flagged = normal(name) in ("directed", "isdirected") and said <= {"true", "false", "yes", "no", "1", "0"}
    return bool(said) and (flagged or said <= {"directed", "undirected", "mutual"})


def is_meeting(name: str) -> bool:
    """Return whether `name` suggests that a yes in a list of all pairs marks a tie, as seen and together do."""
    return _is(_MEETINGS, name)


def is_setting(name: str) -> bool:
    """Return whether `name` suggests a trait of a node, or the place or conditions in which a tie was observed."""
    return is_trait(name) or is_group(name) or _is(_SETTINGS, name)


def eats(first: str, second: str) -> bool:
    """Return whether `first` names a predator or consumer and `second` names its food."""
    return _is(_EATER, first) and _is(_EATEN, second)


def is_tie(name: str) -> bool:
    """Return whether `name` suggests a column that says whether a pair is tied, such as edge or is_linked."""
    return _is(_TIES, name)


def is_partner(name: str) -> bool:
    return _is(_PARTNERS, stem(name))


def is_group(name: str) -> bool:
    return _is(_GROUPS, name)


def is_trait(name: str) -> bool:
    return _is(_TRAITS, name)


def is_covariate(name: str) -> bool:
    """Return whether `name` suggests a property of a site, a group or an individual."""
    return is_trait(name) or _is(_COVARIATES, name) or is_effort(name)


def is_higher_taxon(name: str) -> bool:
    return _is(_TAXA, name)


def is_cause(name: str) -> bool:
    """Return whether `name` suggests who infected or recruited the case in each row, such as infected_by."""
    return _is(_CAUSES, name)


def is_case(name: str) -> bool:
    return bool(normal(name)) and _is(_CASES, name)


def is_total(name: str) -> bool:
    return _is(_TOTALS, name)


@lru_cache(maxsize=4096)
def stem(name: str) -> str:
    """Return the normalised name without its numbers, so that friend1 and friend2 both give "friend"."""
    return re.sub(r"\d+(?:st|nd|rd|th)?", "", normal(name))


def series(header: Sequence[str]) -> list[int]:
    """Return the positions of the largest set of columns whose names differ only by a number or a last letter.

    Examples are Bat1 and Bat2, or ind_a and ind_b.
    """
    stems = [stem(re.sub(r"(?<=[\W_])[A-Za-z]$|(?<=[a-z])[A-Z]$", "", name)) for name in header]
    commonest = max(filter(None, stems), key=Counter(stems).__getitem__, default=None)
    return [i for i, each in enumerate(stems) if each == commonest]


def are_twins(first: str, second: str) -> bool:
    """Return whether two names differ only as those of an edge's two ends do.

    Examples are monkey1 and monkey2, or bird_from and bird_to.
    """
    if numbered_pairs([first, second]):
        return True
    (a, found), (b, also) = (_END_WORDS.subn("", name.casefold()) for name in (first, second))
    return bool(found and also) and a == b and first != second


def _is(words: re.Pattern[str], name: str) -> bool:
    return words.fullmatch(normal(name)) is not None


def sure_pairs(header: Sequence[str]) -> list[tuple[int, int]]:
    """Return the pairs of column positions whose names mark them as the two ends of an edge, best first."""
    return list(_sure_pairs(tuple(header))) if len(header) <= 500 else []


@lru_cache(maxsize=64)
def _sure_pairs(header: tuple[str, ...]) -> list[tuple[int, int]]:
    names = [normal(name) for name in header]
    sources, targets = _playing(names, _SOURCES.split()), _playing(names, _TARGETS.split())
    pairs = [(i, j) for i in sources[:1] for j in targets[:1]]
    # Further to the right, columns called start and end hold times.
    pairs = [(i, j) for i, j in pairs if names[i] != "start" or i < 2]
    for role in _ROLES.split():
        first, second = (_playing(names, [word]) for word in role.split(":"))
        pairs += [(i, j) for i in first[:1] for j in second[:1]]
    for i, j, shared in numbered_pairs(header):
        if re.search(rf"(?:{_NODE_WORDS})s?$", shared) and not {f"{shared}0", f"{shared}3", f"{shared}c"} & set(names):
            pairs.append((i, j))
    return pairs


def may_be_two_kinds(first: str, second: str) -> bool:
    """Return whether columns with these names could hold different kinds of node, as in a bipartite network."""
    if {normal(first), normal(second)} & {"plant", "host"}:
        return True
    return not (sure_pairs([first, second]) or numbered_pairs([first, second]) or len(first) < 2)


def numbered_pairs(header: Sequence[str]) -> list[tuple[int, int, str]]:
    """Return pairs of columns such as V1 and V2, or "Gene A" and "Gene B".

    Each pair is given as its two positions and the part of the name that they share.
    """
    place = {normal(name): i for i, name in reversed(list(enumerate(header)))}
    pairs = []
    for name, i in place.items():
        if (parts := _NUMBERED.fullmatch(name)) and parts[2] in _SECOND:
            j = place.get(parts[1] + _SECOND[parts[2]] + (parts[3] or ""))
            if j is not None:
                pairs.append((i, j, parts[1]))
    return sorted(pairs)


def _playing(names: list[str], words: Sequence[str]) -> list[int]:
    """Return the positions of the columns named by one of `words`, alone or as in FromNodeId and id_source."""
    together = " ".join(names)
    words = [word for word in words if word in together]
    found = [names.index(word) for word in words if word in names]
    for word in words:
        for i, name in enumerate(names):
            before, hit, after = name.partition(word)
            if hit and len(name) < 40 and _FILLER.fullmatch(before) and _FILLER.fullmatch(after):
                found.append(i)
    return found
