"""One state's rows as a table of weeks, and which of those weeks are incomplete."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ..limits import FIRST_DATE, LAST_DATE
from ..scenario.disease_files import VIRUSES

DATE, STATE = "weekendingdate", "jurisdiction"
PATIENTS = ("admissions", "census", "icu")
BEDS = ("beds", "occupied", "icu_beds", "icu_occupied")
REPORTING = "hospitals_reporting"
_ENDINGS = dict(
    zip((*PATIENTS, REPORTING), ("newadm", "hosppats", "icupats", "newadmhosprep"), strict=True)
)
_BED_COLUMNS = ("numinptbeds", "numinptbedsocc", "numicubeds", "numicubedsocc")
# The feed's name for each (disease, measure). Beds have no disease.
COLUMNS = {
    (disease, measure): f"totalconf{'c19' if disease == 'covid' else disease}{ending}"
    for disease in VIRUSES
    for measure, ending in _ENDINGS.items()
} | {("", measure): name for measure, name in zip(BEDS, _BED_COLUMNS, strict=True)}

_SATURDAY = 5
_LARGEST_COUNT = 10_000_000
_USUAL_WEEKS, _LEAST_REPORTING = 8, 0.9

Row = Mapping[str, Any]


def weeks_of(rows: Iterable[Row]) -> pd.DataFrame:
    """Every Saturday up to the last with admissions, by `COLUMNS`' keys. NaN is no count."""
    given = pd.DataFrame(list(rows), columns=[DATE, *COLUMNS.values()], dtype=object).map(str)
    days = pd.to_datetime(
        [text[:10] for text in given.pop(DATE)], format="%Y-%m-%d", errors="coerce"
    )
    table = given.apply(pd.to_numeric, errors="coerce").astype(float).set_axis(days)
    table = table.where((table >= 0) & (table <= _LARGEST_COUNT))
    table.columns = pd.MultiIndex.from_tuples(list(COLUMNS))
    in_range = (days >= pd.Timestamp(FIRST_DATE)) & (days <= pd.Timestamp(LAST_DATE))
    table = table[in_range & (days.day_of_week == _SATURDAY)].groupby(level=0).last()
    counted = table.index[table[[(name, "admissions") for name in VIRUSES]].notna().any(axis=1)]
    return table.reindex(pd.date_range(counted[0], counted[-1], freq="7D") if len(counted) else [])


def latest(final: pd.DataFrame, preliminary: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """The weeks of whichever goes on longer, and whether that is the preliminary one."""
    if preliminary.empty or (not final.empty and preliminary.index[-1] <= final.index[-1]):
        return final, False
    merged = preliminary if final.empty else preliminary.combine_first(final)
    return merged.reindex(columns=preliminary.columns).asfreq("7D"), True


def usual_reporting(weeks: pd.DataFrame, disease: str) -> pd.Series:
    """How many hospitals reported in the weeks before each: their median."""
    return weeks[disease, REPORTING].shift().rolling(_USUAL_WEEKS, min_periods=1).median()


def incomplete(weeks: pd.DataFrame, disease: str) -> pd.Series:
    """Whether so few hospitals reported that the week's counts would pass for a fall."""
    reporting = weeks[disease, REPORTING]
    return (reporting == 0) | (reporting < _LEAST_REPORTING * usual_reporting(weeks, disease))


def without_incomplete(weeks: pd.DataFrame) -> pd.DataFrame:
    """Beds are left out in a week that is incomplete for any disease."""
    kept = weeks.copy()
    for disease in VIRUSES:
        columns = [(disease, measure) for measure in PATIENTS] + [("", name) for name in BEDS]
        kept.loc[incomplete(weeks, disease), columns] = float("nan")
    return kept
