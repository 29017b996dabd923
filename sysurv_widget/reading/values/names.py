"""What a column's name suggests. A name is a hint: callers weigh it against the data."""

import re
from functools import lru_cache

_BREAK = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])")
_SUBJECT = "patient|subject|participant|person|case|individual|customer|employee"
_NUMBER = "id|identifier|no|nr|num|number"
_ENDPOINT = "os|dfs|pfs|dss|rfs|efs|dmfs|dfi|pfi|ttp|css"
_UNIT = "time|days?|weeks?|months?|years?|yrs?|mos?"


def _phrase(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


SUBJECT_ID = re.compile(
    rf"\b(?:{_SUBJECT}|cases|pat|pt|subj|record|respondent|nhs|medrec) ?(?:submitter )?"
    rf"(?:{_NUMBER}|barcode|uuid|key|code)$"
    r"|^(?:id|pid|eid|mrn|ssn|usubjid|seqn|submitter id|id ?(?:no|nr|num|number))$"
)
SUBJECT_NOUN = re.compile(rf"^(?:{_SUBJECT}|subj|pat|respondent)$")
# A subject's number in some tables, and in others that of a centre, a study or an arm.
ENROLMENT_NUMBER = re.compile(
    r"^(?:study|trial|chart|rand|rando|randomi[sz]ation|screening|enroll?ment|registration)"
    rf" ?(?:{_NUMBER})$|^hosp(?:ital)? ?(?:no|nr|num|number)$"
)
ANY_ID = re.compile(r"\b(?:id|identifier|uuid|barcode)$")
# Ids that many subjects share.
GROUP = _phrase(
    "site|centre|center|hospital|clinic|institution|inst|provider|physician|surgeon|ward|region"
    "|country|family|household|litter|cage|pair|match|cluster|group|batch|plate|project|arm|donor"
)
SERIAL = re.compile(r"\b(?:no|nr|number|key|code|index|row|record|accession|unnamed \d+)$")

_NEGATED = "(?:no|not|non|never|without) ?(?:event|dead|death|died|relapse|recur|progress|fail)"
# Under such a name, 1 or "yes" may well mean that nothing happened.
REVERSED = re.compile(
    r"cnsr|cens(?!us)|alive|free\b|^survival$"
    r"|\b(?:living|surviv(?:ed|or|es|ing)|active|retained|ongoing|no|not|non|never|without)\b"
    rf"|\b{_NEGATED}"
)
# "cens" is not among these: many data sets use it with 1 for an event.
SURELY_REVERSED = _phrase(
    rf"cnsr|censored|(?:is)?alive|living|survived|\w*free|active|retained|ongoing|{_NEGATED}\w*"
)

ENDPOINT = _phrase(_ENDPOINT)
CERTAIN_OUTCOME = _phrase(
    rf"(?:{_ENDPOINT}) ?(?:{_UNIT}|status|event|ind|cens\w*|cnsr)|vital status"
    rf"|(?:{_UNIT}|date|age|cause) (?:of|to|at) (?:death|last \w+)|death (?:{_UNIT}|date|cause)"
    rf"|(?:survival|follow ?up|fu) ?(?:{_UNIT}|status)"
)
LIKELY_OUTCOME = _phrase(
    r"\w*death\w*|(?:cens|hosp)?dead\d*|died\d*|deceased|mortality|dod|cod|alive|survived|survival"
    r"|surv ?time|follow ?up|last (?:contact|seen|visit)|relapsed?|recurrence|recurred|progression"
    r"|progressed|cnsr|cens|censor\w*|(?:tumou?r|cancer) status|discontinu\w+|drop ?out"
    r"|off (?:study|treatment)|dc[st]reasp?|eo[st]stt"
)
POSSIBLE_OUTCOME = re.compile(
    rf"time|date|cens|\b(?:{_UNIT}|{_ENDPOINT}|status|event|outcome|duration|stop|end|exit|fu)\b"
)
BASELINE = _phrase(
    "prior|previous|prev|past|history|hx|family|baseline|risk|score|predicted|prob|probability"
    "|expected|estimated?|rate|before|mother|father|parent|parental|maternal|paternal|sibling"
    "|spouse|partner|donor|don"
)

TIME = re.compile(
    rf"\btime|times?(?![a-z])"
    rf"|\b(?:{_UNIT}|duration|tenure|follow ?up|fu|tte|aval|survival|lenfol)\b|^t$"
)
FOLLOW_UP = re.compile(r"follow|surv|\b(?:fu ?(?:time|days?)?|lenfol|tenure|tte|[a-z]?time)\b")
# The same in some other languages. The values decide where a name is in none of them.
TIME_ELSEWHERE = re.compile(
    r"\b(?:hours?|hrs|cycles|\w*zeit|dauer|tage|monate|temps|dur[ée]e|jours|mois|suivi|tempo|tiempo"
    r"|d[ií]as|meses|seguimiento|giorni|mesi|tijd|tid|czas|время)\b|时间|時間|期間|기간"
)
EVENT_ELSEWHERE = re.compile(
    r"\b(?:ereignis|tod|verstorben|exitus|[ée]v[ée]nement|d[ée]c[èe]s|statut|evento|estado|muerte"
    r"|[óo]bito|morte|decesso|overleden|zgon|статус|смерть)\b|mortstat|生存状态|死亡|结局|転帰|사망"
)
DATE = re.compile(r"date|\b(?:dt|dod)\b")
NOT_TIME = _phrase("age|birth|diagnosis|since|start|entry")
EVENT = re.compile(
    r"event|death|dead|died|deceased|cnsr|cens(?!us)|status\b|\b(?:fu?)?stat\b|relapse|recur|churn|fail"
    r"|\b(?:outcome|observed|alive|arrest|delta|progression|attrition|terminated|left)\b|^[ed]$"
)
START = re.compile(r"start|\b(?:entry|enter|begin|time ?[01]?|t[01])$")
STOP = re.compile(r"stop|\b(?:t?end|exit|time ?[12]?|t[12])$")
BIRTH = re.compile(r"birth|\b(?:dob|born)\b")
DEATH = re.compile(r"death|\b(?:dod|died|event)\b")
FATAL = re.compile(r"death|dead|died|deceased|vital|alive|mortality")
LAST = re.compile(r"last|follow|cens|\b(?:end|stop|exit|fu)\b")
ENTRY = _phrase(r"t?start|entry|enter(?:ed)?|enroll?\w*|truncation")
CAUSE = _phrase("cause|reason|cod|manner|mode")
ARM = _phrase(r"\w*arms?|treat\w*|trt\w*|rx|tx|therapy|randomi[sz]\w+|intervention|allocat\w+")
# Ids that stand for a person, whatever other id a table has.
PERSON_ID = re.compile(
    r"patient|subj|participant|person|individual|customer|employee|respondent|\b(?:pat|pt|mrn|ssn)"
)
COUNT = re.compile(
    r"(?:n|counts?|freq|frequency|frequencies|units|qty|quantity|multiplicity|anzahl|effectif)"
    r"|(?:n|no|num|number|count)(?: of)? ?(?:units|subjects|patients|items|devices|cases|obs)"
    r"|(?:unit|subject|patient|item|device|row) ?counts?|(?:freq|frequency) ?weights?"
)
LOSSES = re.compile(r"cens(?!us)|\b(?:n?lost|loss|losses|withdr\w+|suspen\w+|removed|escaped)\b")
SAMPLING_WEIGHT = re.compile(
    r"\b(?:survey|sampling|sample|samp|svy|person|final|design|analysis|propensity|probability"
    r"|ps|ip|overlap|stabili[sz]ed) ?(?:weights?|wts?|wgts?|w)\b|\bs?ip[tc]?w\b|\bpweights?\b"
    r"|^(?:wt(?:mec|int|saf|dr|fa)\w*|perwt\w*|fnlwgt)\b"
)
# A body's weight, unless the values say otherwise.
ANY_WEIGHT = re.compile(r"weights?|wts?|wgts?|s?w")
_AS_ID = rf"(?: ?(?:{_NUMBER}|code))?"
RELATED = re.compile(
    r"(?:family|fam|household|hh|litter|cage|pair|twin(?: pair)?|sibship|match(?:ed)?(?: ?set)?"
    rf"|cluster|(?:sdmv)?psu){_AS_ID}|(?:mother|father|parent|couple|set) ?(?:{_NUMBER})"
)
CENTRE = re.compile(
    rf"(?:centre|center|hospital|clinic|institution|inst|school|village|practice){_AS_ID}"
    rf"|site ?(?:{_NUMBER})"
)
_PARTS_OF_AN_ENDPOINT = re.compile(
    rf"(?:{_UNIT}|status|event|cnsr)\b|\b(?:cens\w*|ind|to|in|flag)\b"
)
CONTROL = re.compile(
    r"(?:placebo|control|ctrl|sham|untreated|none|no treatment|obs|observation|standard|usual care"
    r"|standard (?:of )?care|soc)(?: arm| group)?"
)


@lru_cache(maxsize=2**16, typed=True)
def words(name: object) -> str:
    """A name in lower-case words: "daysTo_Death" becomes "days to death"."""
    return _BREAK.sub(" ", str(name)).strip().lower()


def endpoint_of(name: object) -> str:
    """What the two columns of one endpoint have in common: "pfi" for PFI and PFI.time."""
    return " ".join(_PARTS_OF_AN_ENDPOINT.sub("", words(name)).split())
