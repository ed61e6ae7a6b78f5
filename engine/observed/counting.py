"""From one `Count` of a table to evenly spaced numbers, with what was changed on the way."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from . import checks, columns, coverage, repairs, spacing, sums, vocabulary
from .choices import ChoiceNeeded, Choices, Findings, Period, Repair, quoted
from .meanings import OF_THE_HOSPITAL, Count
from .records import as_date
from .rows import Rows, Source, up_to, with_numbers

# With this much evidence of a running total, reading it as it stands needs the user's word.
_SURELY_RUNNING = 5


@dataclass(frozen=True)
class Counted:
    counts: "pd.Series[float]"
    measure: str
    step: int
    repairs: tuple[Repair, ...]


def _guess_period(source: Source, count: Count, days: "pd.Index[int]") -> Period:
    dates = source.dates
    if dates.holds_weeks:
        return "week-ending"
    by_name = vocabulary.names_a_week(f"{dates.name} {count.words}")
    if spacing.is_weekly(days) or (by_name and len(days) == 1):
        starts = source.weeks_dated_by_start or vocabulary.names_a_start(dates.name)
        return "week-starting" if starts else "week-ending"
    rolling = count.measure == "admissions" and vocabulary.names_seven_days(count.words)
    return "rolling-week" if rolling else "daily"


def read_count(
    source: Source, count: Count, rows: Rows, choices: Choices, findings: Findings
) -> Counted:
    """The count's series. Unless the choice is `as_reported`, missing reports are repaired."""
    table, parts = source.table, rows.parts
    records = with_numbers(table, count, rows, choices, findings)
    settled = sums.without_repeats(records, parts, choices.duplicates, findings)
    totals = sums.add_up(settled, parts, findings)

    # One date has no spacing, so then the rest of the file has to tell.
    period = choices.period or _guess_period(
        source, count, totals.index if len(totals) > 1 else rows.all_days
    )
    measure: str = columns.measure_of(table, count, totals, period != "daily", choices, findings)
    running = choices.running_total or _is_named_running(count, measure, choices, findings)
    findings.guesses |= {"measure": measure, "period": period}
    shape = _Shape(measure == "admissions", period, running, choices)
    reported, step = shape.on_grid(totals, findings)
    if not running:
        _check_running_total(reported, count, measure, step, choices, findings)
    _check_week_dates(source, shape, reported, findings)

    counts = reported
    # Free beds do fall to zero at once, and that is what a planner most needs to see.
    if not choices.as_reported and count.measure not in ("free", "icu_free"):
        mended = coverage.without_flagged(table, records, findings)
        if count.coverage and not running:
            of_beds = count.measure in OF_THE_HOSPITAL
            mended = coverage.for_all_hospitals(count.coverage, mended, of_beds, findings)
        mended = repairs.without_false_zeros_of_parts(
            mended, parts, shape.admissions and not running, step, findings
        )
        if not mended["count"].equals(records["count"]):
            quiet = Findings()
            mended = sums.without_repeats(mended, parts, choices.duplicates or "last", quiet)
            counts, step = shape.on_grid(sums.add_up(mended, parts, quiet), quiet)
        counts = repairs.without_false_zeros(counts, shape.admissions, step, findings)
        zero_filled = shape.admissions and step == 1 and (reported == 0).any()
        if zero_filled and len(weekly := spacing.weekly_rows(counts)):
            # Days and weeks cannot share a chart, so the weeks are what was reported.
            reported, step = _weeks(counts, weekly, 0, findings), 7
            counts = reported
        if shape.admissions:
            counts = repairs.with_catch_ups_spread(counts, step, findings)
        if not (count.coverage and step == 7):  # then the file has said who reported
            counts = repairs.without_late_end(counts, shape.admissions, step, findings)
    if counts.isna().all():
        raise ChoiceNeeded("Every count looks like a missing report.", "as_reported")
    counts = counts.loc[counts.first_valid_index() : counts.last_valid_index()]
    checks.check_gaps(reported, step, findings)
    found = Counted(counts, measure, step, _differences(reported, counts))
    if not shape.admissions and vocabulary.names_patient_days(count.words):
        return _per_day(found, count, findings)
    return found


def _per_day(found: Counted, count: Count, findings: Findings) -> Counted:
    if found.step == 1 and not vocabulary.names_seven_days(count.words):
        return found
    findings.warn(
        f"{quoted(count.title)} adds up a week's patient-days, so it was divided by 7.",
        "value_column",
    )
    mended = (
        Repair(r.day, r.reported and r.reported / 7, r.used and r.used / 7) for r in found.repairs
    )
    return replace(found, counts=(found.counts / 7).round(1), repairs=tuple(mended))


def _weeks(
    counts: "pd.Series[float]", weekly: "pd.Index[int]", shift: int, findings: Findings
) -> "pd.Series[float]":
    weeks = spacing.into_weeks(counts, weekly, shift, findings)
    return spacing.on_grid(pd.DataFrame({"row": 0, "count": weeks}), 7, findings)


@dataclass(frozen=True)
class _Shape:
    """What the dated totals stand for."""

    admissions: bool
    period: Period
    running: bool
    choices: Choices

    def on_grid(self, totals: pd.DataFrame, findings: Findings) -> "tuple[pd.Series[float], int]":
        """Each day's or week's own count, and the days from one to the next."""
        period, choices = self.period, self.choices
        shift = 6 if self.admissions and period == "week-starting" else 0
        if self.admissions and period == "rolling-week":
            totals = spacing.every_seventh(totals, findings)
        elif self.admissions and not (self.running or choices.as_reported):
            weekly = spacing.weekly_rows(totals["count"])
            if 0 < len(weekly) < totals["count"].count():
                weeks = _weeks(totals["count"], weekly, shift, findings)
                return weeks.loc[: (choices.until or date.max).toordinal()], 7
        unsaid = period == "daily" and choices.period is None
        if self.admissions and (unsaid or _is_monthly(totals)):
            spacing.check_daily_admissions(totals)
        if shift:
            known = up_to(totals.reset_index(), choices.until, shift)
            totals = known.set_index(known["day"] + shift)
            findings.warn(
                "Each date is taken as the first day of its week, and the week's admissions are "
                "dated by its last day, six days later.",
                "period",
            )
        step = 1 if period == "daily" or (period == "rolling-week" and not self.admissions) else 7
        counts = spacing.on_grid(totals, step, findings)
        return spacing.from_running_total(counts, findings) if self.running else counts, step


def _is_monthly(totals: pd.DataFrame) -> bool:
    return (
        len(totals) > 2
        and not spacing.is_weekly(totals.index)
        and bool(np.median(np.diff(totals.index)) >= 26)
    )


def _is_named_running(count: Count, measure: str, choices: Choices, findings: Findings) -> bool:
    if (
        measure != "admissions"
        or choices.as_reported
        or not vocabulary.names_a_running_total(count.words)
    ):
        return False
    findings.warn(
        f"By its name, {quoted(count.title)} is a running total, so each date's rise was read as "
        "its admissions.",
        "as_reported",
    )
    return True


def _check_running_total(
    counts: "pd.Series[float]",
    count: Count,
    measure: str,
    step: int,
    choices: Choices,
    findings: Findings,
) -> None:
    if count.agency or (
        measure == "census" and count.is_sure and "patients" not in count.words.lower()
    ):
        return
    if not (evidence := checks.running_total_evidence(counts, measure, step)):
        return
    text = (
        f"{quoted(count.title)} looks cumulative: it hardly ever falls; if it is a running total "
        "of admissions, read it as one"
    )
    if evidence >= _SURELY_RUNNING and not (choices.measure or choices.as_reported):
        raise ChoiceNeeded(f"{text}, or else choose its measure.", "running_total")
    findings.warn(f"{text}.", "running_total")


def _check_week_dates(
    source: Source, shape: _Shape, counts: "pd.Series[float]", findings: Findings
) -> None:
    """US weeks start on a Sunday and ISO weeks on a Monday."""
    day, dates = as_date(counts.index[0]), source.dates
    guessed = shape.choices.period is None and shape.period == "week-ending" and shape.admissions
    if (
        guessed
        and day.weekday() in (6, 0)
        and not (dates.holds_weeks or vocabulary.names_an_end(dates.name))
    ):
        findings.warn(
            f"Each date is a {day:%A} and is taken as the last day of its week; if it is the "
            "first, choose the period week-starting.",
            "period",
        )


def _differences(reported: "pd.Series[float]", used: "pd.Series[float]") -> tuple[Repair, ...]:
    both = pd.DataFrame({"reported": reported, "used": used}).dropna(how="all")
    return tuple(
        Repair(as_date(day), *(None if np.isnan(count) else float(count) for count in pair))
        for day, *pair in both[both["reported"] != both["used"]].itertuples()
    )
