"""States' counts scaled to a smaller place, for want of its own."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd

from ..errors import InputError
from ..limits import MAX_NAME_CHARACTERS
from ..regions.county import County
from ..regions.region import Region
from ..regions.tables import all_counties, state_names, table_state
from ..scenario.scenario import Scenario
from ..scenario.series import Series
from ..words import joined

_Steps = dict[tuple[str, str], int]
_BEDS = {"beds": "occupied", "icu_beds": "icu_occupied"}
_FREE = ("free", "icu_free")  # a state's empty beds may all be elsewhere


def counties_of(scenario: Scenario) -> list[County]:
    """The counties of the scenario's place. A custom region has none."""
    every = all_counties(scenario.edition)
    return [every[code] for code in scenario.resolved_region().counties]


def shares_of_states(scenario: Scenario, among: Collection[str] | None = None) -> dict[str, float]:
    """The share of each state's people who live in the place, by postal code, the most first.

    The states `among` stand in for the place's others.
    """
    if scenario.state:
        return {scenario.state: 1.0}
    people, counties = Counter[str](), counties_of(scenario)
    for county in counties:
        if among is None or county.state in among:
            people[county.state] += sum(county.population)
    everyone = sum(scenario.region.population or (sum(one.population) for one in counties))
    return {
        state: everyone / people.total() * n / sum(table_state(state, scenario.edition).population)
        for state, n in people.most_common()
    }


def has_beds_of_state(every: Sequence[Series], scenario: Scenario, state: str) -> bool | None:
    """Whether the counted beds are nearer to the state's than to the place's. None: not known."""
    counted = [one.points()[-1][1] for one in every if one.measure == "beds"]
    own, whole = scenario.resolved_region().beds, table_state(state, scenario.edition).beds
    return counted[0] ** 2 > own * whole if counted and own and whole else None


def as_pattern(
    table: pd.DataFrame, scenario: Scenario, shares: Mapping[str, float]
) -> tuple[pd.DataFrame, str]:
    """The sum of the states' shares, by date and (disease, measure), and its `scaled_from`."""
    if all(share == 1 for share in shares.values()):
        return table, ""
    states = joined(state_names()[state] for state in shares)
    table = _with_own_beds(table, scenario.resolved_region(), shares, scenario.edition)
    table = table.round(2).where(table < 10, table.round(1).where(table < 100, table.round()))
    return table, states if len(states) <= MAX_NAME_CHARACTERS else joined(shares)


def scaled_series(scenario: Scenario, by_state: Mapping[str, Sequence[Series]]) -> list[Series]:
    """The place's share of the first state's series, on the dates that every state has them."""
    shares = shares_of_states(scenario, by_state)
    first = next(iter(by_state.values()))
    steps: _Steps = {(one.disease, one.measure): one.step_days for one in first}
    parts = [_table(by_state[state], steps) * share for state, share in shares.items()]
    table, states = as_pattern(sum(parts[1:], parts[0]), scenario, shares)
    scaled: list[Series] = []
    for (disease, measure), step in steps.items():
        if measure in _FREE or (counts := table[disease, measure].dropna()).empty:
            if not scaled:
                raise InputError(f"The counts of {joined(shares)} have no date in common.")
            continue
        values = [None if pd.isna(count) else count for count in counts.asfreq(f"{step}D")]
        dated = {"start": counts.index[0].date(), "step_days": step, "values": values}
        marks = {"name": joined(shares), "disease": disease, "scaled_from": states}
        scaled.append(Series.parse({"measure": measure, **dated, **marks}))
    return scaled


def _table(every: Sequence[Series], steps: _Steps) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            (one.disease, one.measure): {pd.Timestamp(day): count for day, count in one.points()}
            for one in every
            if steps.get((one.disease, one.measure)) == one.step_days
        }
    )
    of_beds = [("", measure) for pair in _BEDS.items() for measure in pair]
    return table.reindex(columns=list(dict.fromkeys((*steps, *of_beds)))).sort_index()


def _with_own_beds(
    table: pd.DataFrame, region: Region, shares: Mapping[str, float], edition: str
) -> pd.DataFrame:
    """Beds do not follow people, so a place keeps its own, and its usual lead in occupancy."""
    states, table = [table_state(state, edition) for state in shares], table.copy()
    for beds, occupied in _BEDS.items():
        full = table["", occupied] / table["", beds].where(table["", beds] > 0)
        if region.occupancy:
            people = [
                sum(one.population) * n for one, n in zip(states, shares.values(), strict=True)
            ]
            usual = np.average([one.occupancy[beds] for one in states], weights=people)
            full += region.occupancy[beds] - usual
        own = getattr(region, beds) or np.nan
        table["", occupied] = own * full.clip(0, 1)
        table["", beds] = np.where(full.notna(), own, np.nan)
    return table
