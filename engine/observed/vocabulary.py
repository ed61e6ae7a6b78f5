"""What the names of columns and places say about them."""

import re
from functools import lru_cache

from .choices import Virus, fold

_PLACES = (
    r"county|counties|parish|borough|state|province|region|district|city|town|metro|msa|cbsa|area"
    r"|location|place|jurisdiction|geography|geo|country|site|tsa|hsa|fips|geoid|zip"
    r"|geographic aggregation|catchment"
)
_PROVIDERS = r"hospital|facility|provider|trust|campus"
_PLACE = rf"(\b({_PLACES}|{_PROVIDERS})s? ?(name|code|id|pk|value|abbr\w*)?|\bccn)$"
_AREAS: dict[str, tuple[str, ...]] = {
    r"\b(count(y|ies)|parish|borough)": ("county",),
    r"\b(metro|msa|cbsa)": ("metro",),
    r"\bstates?\b": ("state",),
    r"\b(fips|geo|location|jurisdiction|catchment|area|place|region)": ("state", "county"),
}
_CODE = rf"\b(fips|geoid|zip|cbsa|ccn|code|id|pk)\b|objectid|^({_PLACES}|facility|provider)$"
_CALENDAR = r"^(index|row|unnamed.*|age|year|month|hour|time|(epi|mmwr|iso)? ?(day|week))$"
_ADMISSIONS = (
    r"admi[st]|\badms?\b|newadm|\bnew ?(\w+ ){0,2}(hosp|patient|inpatient)|\binc (\w+ )?hosp"
    r"|hosp\w* (increase|new)\b|\bincident hosp"
)
_SURELY_CENSUS = r"census|inpatient|in ?hospital|occup|\bcurr|currently|\bbeds?\b|patient days"
_CENSUS = rf"{_SURELY_CENSUS}|hospitali[sz]ed|patients|hosppats"
_PLAIN = r"^(value|count|total|number|n|observation|observed|y)$"
_ADULTS, _CHILDREN = r"adults?", r"pa?ediatrics?|peds?\b|child(ren)?( s\b)?|kids"
_PART = (
    rf"{_ADULTS}|{_CHILDREN}|\bgen(eral)?\b|\bward\b|\bage[ds]?\b|onset|non icu|male\b|vaccinated"
    r"|\b(?!19 )\d\d? ?(to )?\d\d\b|\b(\d\d ?plus|(under|over) ?\d+|[5-9][05]$)|infant|senior"
)
_CUMULATIVE = r"cumul|\bcum\b|running total|to date\b|\bever\b"
_ICU = r"(?<!non )(\bicu|inicu|icu\b|intensive|critical)"
_VENTILATED = r"\b(on)?vent|intubat"
_AVERAGE = r"\b(ma|avg|mean|average|smoothed|7dav)\b"
_PER_100K = r"100 ?k|100 ?000|\bprop( 7dav)?$"
_COVERAGE = r"coverage|hosprep|reporting|(hospitals|facilities|sites) report|completeness"
_DISEASES: dict[Virus, str] = {
    "covid": r"covid|c19|sars ?cov|coronavirus",
    "flu": r"influenza(?! like)|\bflu(\b|surv|sight|hosp|adm)|confflu",
    "rsv": r"rsv|syncytial",
}
# Each is something other than a count of patients or beds, with the words for a message.
_OTHER = {
    rf"^(?!.*({_PER_100K})).*(\b(rate|per(?! (day|week))|pct|share|ratio|utilization|prop)\b"
    r"|percent|perc\b|%)": "a rate or a share",
    rf"death|died|deceased|discharg|recover|\btest|^population|{_COVERAGE}|shortage|\bstaff\b"
    r"|visits|\bed\b|emergency|change|\bstay\b|incomplete|\b(non|not|without) (covid|flu)"
    r"|\bhospitals$|\bdoses?\b": "something else",
    r"^(?!.*(hosp|patient|admi|icu)).*(cases?\b|positive|negative)": "cases",
}
_NATION = r"^(us|usa|u s( a)?|united states( of america)?)$"
_TOTAL = (
    rf"\b(sub ?)?totals?\b|^all\b(?! saints)|{_NATION}|^(overall|combined|both( sexes)?|sum"
    r"|entire network|national|nation|(state|nation|county|city|system) ?wide)$"
)
_VERSION = r"as ?of|issue|publish|version|vintage|revis|release|updat|modif|creat|extract|load"


@lru_cache(maxsize=4_096)
def words(name: str) -> str:
    apart = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+|%", fold(apart)))


def _says(pattern: str, name: str) -> bool:
    return re.search(pattern, words(name[:500])) is not None


def names_a_date(name: str) -> bool:
    return _says(r"date\b|\bdate|datum|fecha|^(day|week|time|timestamp|period)\b|\bweek", name)


def date_merit(name: str) -> int:
    """How likely a column of dates is to hold the day that the counts are for."""
    published = _says(rf"{_VERSION}|display", name)
    return names_a_date(name) + names_an_end(name) - 2 * published


def names_a_week(name: str) -> bool:
    return _says(r"week|\bwk\b", name)


def names_a_week_number(name: str) -> bool:
    return _says(r"^((epi|mmwr|iso|cdc|calendar) ?)?(week|wk)( ?(no|num|number|of year))?$", name)


def names_a_year(name: str) -> bool:
    return _says(r"^((epi|mmwr|iso|cdc|calendar) ?)?(year|yr)( \d)?$", name)


def names_seven_days(name: str) -> bool:
    """Such as 'admissions, last 7 days'. An average of seven days is still one day's count."""
    seven = r"(?<!\d)(7|seven) ?(d\b|day)|weekly|\b(last|past|per|previous|prior) week|rolling"
    return _says(seven, name) and not names_an_average(name)


def names_patient_days(name: str) -> bool:
    return _says(r"(patient|bed) days", name) or (names_seven_days(name) and _says("sum", name))


def names_an_average(name: str) -> bool:
    return _says(_AVERAGE, name)


def names_a_rate(name: str) -> bool:
    """Whether the numbers are for every 100,000 people."""
    return _says(_PER_100K, name)


def names_a_version(name: str) -> bool:
    return _says(_VERSION, name)


def names_coverage(name: str) -> bool:
    """Whether a column says how many hospitals reported."""
    other = r"vacc|insur|change|\b(date|day|week|period|year|lag|delay|not|non)\b"
    return _says(_COVERAGE, name) and not _says(other, name)


def names_a_topic(name: str) -> bool:
    """Whether a column's labels say what each row counts."""
    return _says(r"^(metric|measure|indicator|variable|outcome|signal|target)( name)?$", name)


def names_an_end(name: str) -> bool:
    return _says(r"\bend|end(ing|date)", name)


def names_a_start(name: str) -> bool:
    return _says(r"start|begin|commenc|week of\b|collection week", name)


def names_a_place(name: str) -> bool:
    return _says(_PLACE, name)


def areas_named(name: str) -> tuple[str, ...]:
    """The kinds of area that a column of places may hold. Hospitals and towns are none."""
    return next((kinds for pattern, kinds in _AREAS.items() if _says(pattern, name)), ())


def names_a_level(name: str) -> bool:
    """Such as 'geo_type', which tells counties from the states that hold them."""
    return _says(rf"^level$|\b({_PLACES}|geographic|aggregation) ?(type|level)$", name)


def names_a_code(name: str) -> bool:
    """Whether numbers under this name label a row instead of counting anything."""
    return _says(_CODE, name) or _says(_CALENDAR, name)


def names_no_area(label: str) -> bool:
    """Whether a label among places is a total, a group of states, a territory or the unplaced."""
    others = r"^(hhs )?region \d+$|^(as|gu|mp|vi|blank|other)$|unknown|unassigned|out of state"
    return names_a_total(label) or _says(others, label)


def names_a_whole_state(label: str) -> bool:
    """Whether a label is a total of a state or more."""
    return names_the_nation(label) or (names_a_total(label) and _says(r"\b(state|nation)", label))


def names_a_total(label: str) -> bool:
    return _says(_TOTAL, label)


def names_a_running_total(name: str) -> bool:
    return _says(_CUMULATIVE, name)


def names_the_nation(label: str) -> bool:
    return _says(_NATION, label)


def names_a_part(name: str) -> bool:
    """Whether a column seems to count one age group or one kind of bed."""
    both = rf"{_ADULTS} (and )?({_CHILDREN})|all ages"
    return _says(_PART, re.sub(r"100\W?000", "", name)) and not _says(both, name)


def age_group(name: str) -> tuple[str, str] | None:
    """'adults' or 'children', and the rest of the name, which the other group's column shares."""
    for group, pattern in (("adults", _ADULTS), ("children", _CHILDREN)):
        rest, found = re.subn(rf"\b({pattern})\b", "", words(name[:500]))
        if found and not names_a_part(rest):
            return group, " ".join(rest.split())
    return None


def disease_named(name: str) -> str:
    """The one disease that a name mentions, or else nothing."""
    found = [disease for disease, pattern in _DISEASES.items() if _says(pattern, name)]
    return found[0] if len(found) == 1 else ""


def other_meaning(name: str) -> str | None:
    """What a column seems to hold, if that is no number of patients or beds."""
    return next((meaning for pattern, meaning in _OTHER.items() if _says(pattern, name)), None)


def measure_named(name: str) -> str | None:
    """The measure of a `Series` that a name says. 'other' is one that no series has."""
    icu, ventilated = _says(_ICU, name), _says(_VENTILATED, name)
    if _says(_ADMISSIONS, name) or (names_a_running_total(name) and _says("hosp", name)):
        return "other" if icu or ventilated else "admissions"
    if _says(r"avail|\bfree\b|vacant|empty|unoccupied", name):
        if ventilated or disease_named(name) or not (icu or _says(r"\bbeds?\b", name)):
            return "other"
        return "icu_free" if icu else "free"
    used = _says(r"occup|used|in use|filled|all cause|any cause", name)
    stock = _says(r"capacity|licensed|staffed (\w+ ){0,2}beds", name) and not used
    if ventilated:
        machines = _says(r"^(total |number of )?vent(ilator)?s( total)?$", name)
        return "other" if stock or machines else "ventilated"
    ill = disease_named(name) or _says(r"confirmed|suspect|combined|respiratory", name)
    if stock:
        return "other" if ill else "icu_beds" if icu else "beds"
    if used and not ill:
        return "icu_occupied" if icu else "occupied"
    if _says(r"\bbeds?\b", name) and not (ill or _says(r"\bpatients|census|hospitalized", name)):
        return "icu_beds" if icu else "beds"
    if icu:
        return "other" if _says(rf"\bnew\b|{_CUMULATIVE}", name) else "icu"
    return "census" if _says(_CENSUS, name) else None


def is_surely_census(name: str) -> bool:
    """'Hospitalized' alone also heads admissions and running totals."""
    return _says(rf"{_SURELY_CENSUS}|patients", name)


def is_plain(name: str) -> bool:
    return _says(_PLAIN, name)


def may_count_patients(name: str) -> bool:
    """Whether a name that says no measure could still head census or admissions."""
    return is_plain(name) or _says(r"hosp|patient", name) or bool(disease_named(name))


def rank(name: str) -> tuple[int, ...]:
    """Of two columns with one measure and disease, the higher has a reason to be preferred."""
    return (
        not names_a_part(name),
        not _says(r"^(?!.*confirmed).*(suspect|\bpui\b)", name),
        not names_a_running_total(name),
        not names_a_rate(name),
        not names_patient_days(name),
        not (names_an_average(name) or names_seven_days(name)),
        not _says(r"prelim|provisional", name),
        not _says(_CHILDREN, name),
        _says("confirmed", name) - _says("suspect", name),
        _says(r"\bcurr|currently|census|\bnew\b|combined", name),
    )
