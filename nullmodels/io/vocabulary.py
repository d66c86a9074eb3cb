"""What people call the columns of a table. Names are evidence, and none is needed."""

from __future__ import annotations

import re
from collections.abc import Sequence

_SOURCES = "source from src origin orig pre presynaptic sender ego tail start"
_TARGETS = "target to dst dest destination tgt trg post postsynaptic receiver recipient alter head sink end"
_ROLES = (
    "actor:recipient actor:receiver actor:partner giver:receiver donor:recipient focal:partner winner:loser "
    "predator:prey consumer:resource plant:pollinator host:parasite bait:prey infector:infectee infector:infected "
    "case:contact parent:child regulator:target tf:target sending:receiving row:col row:column citing:cited "
    "caller:callee buyer:seller lender:borrower exporter:importer follower:followee von:nach quelle:ziel level0:level1"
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
    r"(?:.*distance|dist|.*dissimilarity|traveltime|cost)(?:in)?(?:[ckm]?m|mi|miles|met[er]+s|min)?|km"
)
_INDICES = re.compile(
    r"(?:sri|hwi|simpleratio|halfweight|assoc|association|jaccard|dice|cosine|similarity)(?:index)?|ai"
)
_TIES = re.compile(
    r"(?:is|has|are)?(?:edge|tie|tied|link|linked|connected|connection|adjacent|present|presence|exists?|interacts?)"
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


def normal(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def is_time(name: str) -> bool:
    return _is(_TIMES, name)


def is_moment(name: str) -> bool:
    """Whether a column of this name, if it is no end of an edge, says when a contact began or ended."""
    return is_time(name) or _is(_MOMENTS, name)


def is_row_number(name: str) -> bool:
    return _is(_ROW_NUMBERS, name)


def names_a_node(name: str) -> bool:
    """Whether a column of this name says which node a row is about, as id, Name and animal_id do."""
    return bool(_KEY.fullmatch(normal(name)) or re.search(r"(?i:[\W_]id$|^id[\W_])|[a-z](ID|Id)$", name))


def is_bookkeeping(name: str) -> bool:
    """Whether a column of this name holds anything but nodes."""
    return _is(_NOT_NODES, name) or is_time(name) or normal(name) in WEIGHTS


def is_weight(name: str) -> bool:
    return normal(name) in WEIGHTS or _is(_MORE_WEIGHTS, name) or is_correlation(name)


def is_correlation(name: str) -> bool:
    return _is(_CORRELATIONS, name)


def is_statistic(name: str) -> bool:
    """Whether a column of this name says how sure another is, as a p-value or a sample size does."""
    return _is(_P_VALUES, name) or _is(_PRECISIONS, name)


def is_p_value(name: str) -> bool:
    return _is(_P_VALUES, name)


def is_code(name: str) -> bool:
    """Whether the numbers under this name only stand for things, as under observer_id and contact_type."""
    return bool(re.search(r"(?i:(?:^|[\W_])(?:id|type|code|category|observer)$)|[a-z](?:ID|Id|Type|Code)$", name))


def is_effort(name: str) -> bool:
    """Whether a column of this name may say how much was looked at, as n_examined does."""
    return _is(_EFFORTS, name)


def is_inverse(name: str) -> bool:
    """Whether a small value of this name is a strong tie."""
    return _is(_P_VALUES, name) or _is(_DISTANCES, name)


def is_distance(name: str) -> bool:
    """Or a cost, with or without its unit."""
    return _is(_LENGTHS, name)


def is_index(name: str) -> bool:
    """Of association or similarity."""
    return _is(_INDICES, name)


def is_tie(name: str) -> bool:
    return _is(_TIES, name)


def is_partner(name: str) -> bool:
    return _is(_PARTNERS, stem(name))


def is_group(name: str) -> bool:
    return _is(_GROUPS, name)


def is_trait(name: str) -> bool:
    return _is(_TRAITS, name)


def is_covariate(name: str) -> bool:
    """Whether a column of this name describes a site, a group or an individual."""
    return is_trait(name) or _is(_COVARIATES, name) or is_effort(name)


def is_higher_taxon(name: str) -> bool:
    return _is(_TAXA, name)


def is_cause(name: str) -> bool:
    """Whether a column of this name says who brought a row's case about, as infected_by does."""
    return _is(_CAUSES, name)


def is_case(name: str) -> bool:
    return bool(normal(name)) and _is(_CASES, name)


def is_total(name: str) -> bool:
    return _is(_TOTALS, name)


def stem(name: str) -> str:
    """What friend1 and friend2 share."""
    return re.sub(r"\d+(?:st|nd|rd|th)?", "", normal(name))


def are_twins(first: str, second: str) -> bool:
    """Whether two names differ only as those of two ends do: monkey1 and monkey2, or bird_from and bird_to."""
    if numbered_pairs([first, second]):
        return True
    (a, found), (b, also) = (_END_WORDS.subn("", name.casefold()) for name in (first, second))
    return bool(found and also) and a == b and first != second


def _is(words: re.Pattern[str], name: str) -> bool:
    return words.fullmatch(normal(name)) is not None


def sure_pairs(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names say that they are the two ends of an edge, best first."""
    if len(header) > 500:
        return []
    names = [normal(name) for name in header]
    sources, targets = _playing(names, _SOURCES.split()), _playing(names, _TARGETS.split())
    pairs = [(i, j) for i in sources[:1] for j in targets[:1]]
    pairs = [(i, j) for i, j in pairs if names[i] != "start" or i < 2]  # further right, start and end are times
    for role in _ROLES.split():
        first, second = (_playing(names, [word]) for word in role.split(":"))
        pairs += [(i, j) for i in first[:1] for j in second[:1]]
    for i, j, shared in numbered_pairs(header):
        if re.search(rf"(?:{_NODE_WORDS})s?$", shared) and not {f"{shared}0", f"{shared}3", f"{shared}c"} & set(names):
            pairs.append((i, j))
    return pairs


def may_be_two_kinds(first: str, second: str) -> bool:
    """Whether columns of these names could hold different kinds of node, as in a bipartite network."""
    if {normal(first), normal(second)} & {"plant", "host"}:
        return True
    return not (sure_pairs([first, second]) or numbered_pairs([first, second]) or len(first) < 2)


def numbered_pairs(header: Sequence[str]) -> list[tuple[int, int, str]]:
    """Columns such as V1 and V2 or "Gene A" and "Gene B", with what their names share."""
    place = {normal(name): i for i, name in reversed(list(enumerate(header)))}
    pairs = []
    for name, i in place.items():
        if (parts := _NUMBERED.fullmatch(name)) and parts[2] in _SECOND:
            j = place.get(parts[1] + _SECOND[parts[2]] + (parts[3] or ""))
            if j is not None:
                pairs.append((i, j, parts[1]))
    return sorted(pairs)


def _playing(names: list[str], words: Sequence[str]) -> list[int]:
    """The columns called by one of `words`, alone or as in FromNodeId or id_source."""
    found = [names.index(word) for word in words if word in names]
    for word in words:
        for i, name in enumerate(names):
            before, hit, after = name.partition(word)
            if hit and len(name) < 40 and _FILLER.fullmatch(before) and _FILLER.fullmatch(after):
                found.append(i)
    return found
