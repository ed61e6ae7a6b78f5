"""The page's band for patients in hospital, against the CDC's later census of the three viruses.

    python -m surgecast.benchmarks.patients FOLDER

FOLDER holds the public source files. Prints the table of docs/evidence/forecasts.md. Every third
week of each state is forecast as the page would, from the file as it stood in that week.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..engine import Scenario, anchor_scenario, project, read_observed
from ..engine.feed.weeks import COLUMNS, DATE, STATE
from ..engine.scenario.disease_files import VIRUSES
from .hub_tasks import SET_ASIDE
from .past_counts import hub_file

_CENSUS = [COLUMNS[name, "census"] for name in VIRUSES]
_ADMISSIONS = [COLUMNS[name, "admissions"] for name in VIRUSES]
GIVEN = {
    "Admissions and census": [*_ADMISSIONS, *_CENSUS],
    "Admissions": _ADMISSIONS,
    "Census": _CENSUS,
}
_FIRST_WEEK, _EVERY, _WEEKS_AHEAD, _RUNS = 6, 3, 4, 100
# Below this many patients, a band of a few people says little about beds.
_LEAST_PATIENTS = 20


def _forecast(rows: pd.DataFrame, week: int, given: str) -> list[dict[str, Any]]:
    season = Scenario(preset="season", state=rows[STATE].iloc[0], runs=_RUNS)
    file = rows[[DATE, *GIVEN[given]]].iloc[: week + 1].to_csv(index=False).encode()
    reading = read_observed(file, scenario=season)
    scenario = anchor_scenario(season.replace(other_counts=reading.others), reading.series, days=42)
    if len(scenario.all_diseases) < len(VIRUSES):
        return []
    patients, scored = project(scenario).values("hospitalized"), []
    for ahead, (_, row) in enumerate(rows.iloc[week + 1 :][:_WEEKS_AHEAD].iterrows(), 1):
        if (day := (row[DATE].date() - scenario.start_date).days) < scenario.days:
            low, middle, high = np.quantile(patients[day], (0.025, 0.5, 0.975))
            came, then = row[_CENSUS].sum(skipna=False), rows.iloc[week]
            known = {"given": given, "state": then[STATE], "day": then[DATE], "ahead": ahead}
            scored.append(known | {"came": came, "low": low, "median": middle, "high": high})
    return scored


def scored_patients(folder: Path) -> pd.DataFrame:
    rows = pd.read_csv(folder / "current" / "nhsn_hrd_state_weekly.csv.gz", parse_dates=[DATE])
    codes = dict(hub_file(folder, "locations.csv")[["abbreviation", "location"]].to_numpy())
    states = [own.sort_values(DATE) for state, own in rows.groupby(STATE) if state in codes]
    cases = [
        (own, week, given)
        for turn, own in enumerate(states)
        for week in range(_FIRST_WEEK + turn % _EVERY, len(own) - 1, _EVERY)
        for given in GIVEN
        if own[_CENSUS].iloc[week].sum(skipna=False) >= _LEAST_PATIENTS
        and codes[own[STATE].iloc[0]] != "US"
    ]
    with ProcessPoolExecutor() as pool:
        each = pool.map(_forecast, *zip(*cases, strict=True), chunksize=8)
        scores = pd.DataFrame(row for rows in each for row in rows).dropna()
    return scores.assign(is_aside=scores["state"].map(codes).isin(SET_ASIDE))


def main(folder: str) -> None:
    scores = scored_patients(Path(folder))
    scores["held"] = scores["came"].between(scores["low"], scores["high"])
    scores["above"] = scores["came"] > scores["high"]
    print("| Counts given | Outcomes | Held | A week ahead | Set aside | Above the band |", end=" ")
    print("The same, from December 2024 |\n|---" + "|--:" * 6 + "|")
    for given in GIVEN:
        own = scores[scores["given"] == given]
        held = (own, own[own["ahead"] == 1], own[own["is_aside"]])
        above = (own, own[own["day"].dt.year == 2024])
        shares = [*(one["held"].mean() for one in held), *(one["above"].mean() for one in above)]
        print(f"| {given} | {len(own):,} | {' | '.join(f'{one:.0%}' for one in shares)} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
