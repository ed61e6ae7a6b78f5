"""From a file of hospital counts to a `Series`.

`open_table` does the slow part once: bytes become named columns of text. `read_table` then turns
a table and the user's `Choices` into a `Reading`, and is quick to repeat with other choices.

    reading = read_observed("counties.csv", where={"county": ["Marin", "Napa"]})
    Scenario(observed=reading.series, other_counts=reading.others)
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import get_args

import pandas as pd

from ..limits import MAX_NAME_CHARACTERS
from ..notes import note
from ..regions.tables import table_state
from ..scenario.disease_files import ALL_THREE
from ..scenario.scenario import Scenario
from ..scenario.series import Series
from . import checks, columns, counting, meanings, places
from .choices import (
    ChoiceNeeded,
    Choices,
    Findings,
    Notice,
    Repair,
    Virus,
    counted,
    fold,
    listed,
    quoted,
)
from .dates import ORDERS
from .files import open_table
from .meanings import Count
from .other_series import as_series, of_topic, read_others, what_is_counted
from .own_rows import Where, own_rows, taken_as_own
from .records import read_days
from .rows import Source, choose
from .state_pattern import has_beds_of_state, scaled_series, shares_of_states
from .table import Column, Table


@dataclass(frozen=True)
class Reading:
    """A series, the choices (given or guessed) that led to it, and what to know about it.

    `others` are the file's other diseases and measures, and `repairs` the counts of `series` that
    are not as they were reported.
    """

    series: Series
    choices: Choices
    notices: tuple[Notice, ...] = ()
    sheet: str | None = None
    others: tuple[Series, ...] = ()
    repairs: tuple[Repair, ...] = ()

    @property
    def date_column(self) -> str:
        return str(self.choices.date_column)

    @property
    def value_column(self) -> str:
        return str(self.choices.value_column)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The notices as sentences, each with the flag that would change it."""
        return tuple(map(str, self.notices))

    def describe(self) -> str:
        """One sentence on what was read."""
        series, order = self.series, self.choices.date_order
        filters = [listed(labels) for labels in self.choices.where.values()]
        return (
            f"Read {'weekly' if series.step_days == 7 else 'daily'} {what_is_counted(series)} from "
            f"{quoted(self.value_column)}"
            + (f" on the sheet {quoted(self.sheet)}" if self.sheet else "")
            + (f" for {', '.join(dict.fromkeys(filters))}" if filters else "")
            + f", dated by {quoted(self.date_column)}"
            + (f" ({ORDERS[order]})" if order else "")
            + f": {counted(len(series.points()), 'count')} from {series.start} to {series.end}."
        )

    def frame(self) -> pd.DataFrame:
        """Every date from the first to the last, and its count. Read again, it is the same."""
        series = self.series
        days = [series.start + timedelta(i * series.step_days) for i in range(len(series.values))]
        counts = pd.Series(series.values, dtype=float)
        return pd.DataFrame({"date": [day.isoformat() for day in days], series.measure: counts})

    def long_frame(self) -> pd.DataFrame:
        """Every count of every series, the main one first."""
        rows = [
            (day.isoformat(), series.disease, series.measure, value)
            for series in (self.series, *self.others)
            for day, value in series.points()
        ]
        return pd.DataFrame(rows, columns=["date", "disease", "measure", "value"])


def read_observed(
    source: str | Path | bytes,
    *,
    date_column: str | None = None,
    value_column: str | None = None,
    measure: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    duplicates: str | None = None,
    period: str | None = None,
    running_total: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    until: date | str | None = None,
    disease: str | None = None,
    week_system: str | None = None,
    population: int | str | None = None,
    as_reported: bool = False,
    scenario: Scenario | None = None,
    by_place: bool = True,
) -> Reading:
    """Read a path or a file's content, guessing whatever is not given and is safe to guess.

    With `until`, later rows are dropped before anything is added up or checked. They tell only
    how the file is laid out and how it spells dates and numbers. Bad input raises `InputError`.
    `scenario` gives the disease and the population, where they are not given. Its place chooses
    the rows of a file of states, counties or metros, unless `by_place` is false: nobody chose it.
    """
    choices = Choices.parse(
        {
            "date_column": date_column,
            "value_column": value_column,
            "measure": measure,
            "where": where,
            "date_order": date_order,
            "decimal": decimal,
            "duplicates": duplicates,
            "period": period,
            "running_total": running_total,
            "until": until,
            "disease": disease,
            "week_system": week_system,
            "population": population,
            "as_reported": as_reported,
        }
    )
    table = open_table(source, sheet=sheet, encoding=encoding)
    if scenario is None:
        return read_table(table, choices)
    return read_for(table, choices, scenario, by_place=by_place)


def read_for(
    table: Table,
    choices: Choices,
    scenario: Scenario,
    findings: Findings | None = None,
    by_place: bool = True,
) -> Reading:
    """`read_table` for a scenario's disease and place."""
    findings, region = findings or Findings(), scenario.resolved_region()
    own = own_rows(table, choices, scenario, by_place and not choices.population, findings)
    choices = for_scenario(choices, scenario)
    if own.of_states and not own.is_one_place:
        return _share_of_states(table, choices, scenario, own.of_states, findings)
    reading = read_table(table, _narrowed(choices, own.where), findings)
    doubts = [checks.scale_warning(reading.series, region)]
    if own.of_states:  # a city may keep its own counts in its state's layout; the beds tell
        is_state = has_beds_of_state(reading.others, scenario, *own.of_states)
        if is_state:
            return _share_of_states(table, choices, scenario, own.of_states, Findings())
        doubts.append(taken_as_own(own, scenario) if is_state is None else None)
    return replace(reading, notices=(*map(Notice, filter(None, doubts)), *reading.notices))


def _narrowed(choices: Choices, where: Where, **changes: int) -> Choices:
    return choices.model_copy(update={"where": choices.where | where, **changes})


def _share_of_states(
    table: Table, choices: Choices, scenario: Scenario, rows: dict[str, Where], findings: Findings
) -> Reading:
    """Each state is read and repaired by itself, and the place takes its share of them."""
    each: dict[str, Reading] = {}
    for state, where in rows.items():
        people = sum(table_state(state, scenario.edition).population)
        own = _narrowed(choices, where, population=people)
        each[state] = read_table(table, own, Findings() if each else findings)
    series, *others = scaled_series(scenario, {s: (r.series, *r.others) for s, r in each.items()})
    (state, first), *rest = each.items()
    notices = list(first.notices)
    for other, reading in rest:
        new = (one for one in reading.notices if one.warns and one not in first.notices)
        notices += [replace(one, text=f"In {other}: {one.text}") for one in new]
    if series.scaled_from:
        place = scenario.resolved_region().name
        said = note("state_pattern", states=series.scaled_from, place=place)
        notices.insert(0, Notice(said.text))
    share, used = shares_of_states(scenario, rows)[state], dict(series.points())
    repairs = (
        Repair(one.day, None if rest else one.reported and one.reported * share, used.get(one.day))
        for one in first.repairs
    )
    where = {
        column: tuple(dict.fromkeys(one.choices.where[column][0] for one in each.values()))
        for column in rows[state]
    }
    settled = _narrowed(first.choices, where)
    return Reading(series, settled, tuple(notices), first.sheet, tuple(others), tuple(repairs))


def for_scenario(choices: Choices, scenario: Scenario) -> Choices:
    """The choices, with the scenario's people for rates and its disease if it follows one."""
    family = scenario.disease.name.partition("-")[0]
    follows = family in get_args(Virus) and not (scenario.is_study or scenario.other_diseases)
    people = round(float(scenario.resolved_region().group_population.sum()))
    return choices.model_copy(
        update={
            "disease": choices.disease or (family if follows else None),
            "population": choices.population or people,
        }
    )


def read_table(table: Table, choices: Choices, findings: Findings | None = None) -> Reading:
    """Read an opened table. If that fails, `findings` keeps the guesses made until then."""
    findings = findings or Findings()
    findings.notices += table.notices
    dates = columns.date_column(table, choices)
    findings.guesses["date_column"] = dates.name
    chosen, filters = places.choose_rows(table, choices)
    where = {f.column: tuple(f.names[code] for code in codes) for f, codes in filters.items()}
    found = meanings.contents(table, dates, chosen, {name: len(v) for name, v in where.items()})
    choices = choices.model_copy(update={"where": where})
    count = _main_count(table, dates, found, choices, findings)
    findings.guesses["value_column"] = ",".join(c.name for c in (*count.columns, *count.plus))
    findings.guesses["disease"] = count.disease or None
    columns.check_meaning(count, findings)

    source = Source(
        table, dates, read_days(table, dates, choices, findings), found.weeks_dated_by_start
    )
    rows = choose(source, count, of_topic(choices, count), findings)
    main = counting.read_count(source, count, rows, choices, findings)
    where = where | findings.guesses.get("where", {})
    series = as_series(main, main.measure, count.disease, _name(where))
    if not count.agency:
        checks.check_fractions(series, findings)
    checks.check_steps(main.counts, main.step, findings)
    if main.step == 1 and main.measure == "census":
        checks.check_jumps(main.counts, findings)
    elif main.step == 1 and choices.period is None:
        checks.check_rolling(main.counts, findings)

    placed = choices.model_copy(update={"where": where})
    others = read_others(source, found.counts, count, rows, series, placed, findings)
    if main.repairs and main.repairs[-1].day > series.end:  # those reports are late for all
        others = [other.until(series.end) for other in others if other.points()[0][0] <= series.end]
    series, *others = (_as_marked(one, table) for one in (series, *others))
    if diseases := sorted({other.disease for other in others} - {"", series.disease}):
        findings.warn(
            f"The main series is {what_is_counted(series)}. A season's forecast follows every "
            f"disease that was read; choose {' or '.join(diseases)} to follow that one alone.",
            "disease",
        )
    made = {name: guess for name, guess in findings.guesses.items() if name in Choices.model_fields}
    settled = choices.model_copy(update=made | {"where": of_topic(placed, count).where})
    sheet = table.sheet if table.sheets[1:] else None
    return Reading(series, settled, tuple(findings.notices), sheet, tuple(others), main.repairs)


def _main_count(
    table: Table, dates: Column, found: meanings.Contents, choices: Choices, findings: Findings
) -> Count:
    def passes(topic: meanings.Topic) -> bool:
        return all(
            fold(label) in map(fold, choices.where.get(column.name, (label,)))
            for column, label in topic
        )

    counts = [count for count in found.counts if passes(count.topic)]
    if choices.value_column is None:
        if not (spare := meanings.number_columns(table, dates)):
            names = listed([column.name for column in table.columns], 12)
            raise ChoiceNeeded(f"No counts stand beside the dates, among {names}.", "value_column")
        count = columns.main_count(counts, spare, choices, findings)
    else:
        named = columns.named_columns(table, choices.value_column, dates)
        same = [count for count in counts if {*count.columns, *count.plus} == set(named)]
        topics = [topic for topic in found.topics if passes(topic)]
        if same[1:]:
            count = columns.main_count(same, named, choices, findings)
        elif same:
            count = same[0]
        else:
            count = Count.named(named, topics[0] if len(topics) == 1 else ())
            count = meanings.with_coverage(count, table)
    if choices.disease and count.disease not in ("", choices.disease):
        findings.warn(
            f"By its name, {quoted(count.title)} counts {count.disease}, not {choices.disease}.",
            "value_column",
        )
    return replace(count, disease=count.disease or choices.disease or "")


def _as_marked(series: Series, table: Table) -> Series:
    """With what `surgecast fetch` notes in its files: a state's pattern, and the viruses' total."""
    cells = {column.name: column.cells for column in table.columns}
    states = "".join(filter(str.isprintable, max(cells.get("scaled_from", ()), default="")))
    marks = {"scaled_from": states[:MAX_NAME_CHARACTERS]}
    of_patients = series.measure not in meanings.OF_THE_HOSPITAL
    if of_patients and not series.disease and list(cells.get("disease", ())[:2]) == [ALL_THREE]:
        marks["disease"] = ALL_THREE
    return series.model_copy(update=marks)


def _name(where: Mapping[str, tuple[str, ...]]) -> str:
    """The chosen places. The file's name stays out, because links carry the series."""
    name = "; ".join(", ".join(labels) for labels in where.values())
    name = "".join(filter(str.isprintable, name))
    return name if len(name) <= MAX_NAME_CHARACTERS else name[: MAX_NAME_CHARACTERS - 1] + "…"
