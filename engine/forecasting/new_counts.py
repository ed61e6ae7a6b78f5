"""The weekly routine: a plan takes new counts, and keeps its measures, last day and capacity."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import Any

from ..anchoring.scenarios import DEFAULT_DAYS, anchor_scenario, last_count, unanchor_scenario
from ..effects.measures import in_force
from ..errors import InputError
from ..limits import MAX_DAYS, MAX_OTHER_COUNTS
from ..notes import Note, note
from ..progress import Progress, silent
from ..regions.crosswalk import same_place
from ..results.projection import Projection
from ..run import project
from ..scenario.anchor import Method
from ..scenario.disease_files import ALL_THREE
from ..scenario.presets import DEFAULT_PRESET, SEASON
from ..scenario.scenario import Scenario
from ..scenario.series import Series
from ..scenario.updates import MAX_UPDATES, Moved
from ..statistical.features import WINDOW_WEEKS
from .request import becomes_a_study, is_seasonal
from .what_changed import bare_record, moved_notes, record_of

_LEAST_DAYS_LEFT = 28
_OTHER_WEEKS = 9  # enough for the stay, the share in ICU and the beds


def with_new_counts(
    plan: Scenario,
    series: Series,
    others: Sequence[Series] = (),
    as_of: date | None = None,
    projector: Callable[[Scenario], Projection] = project,
    progress: Progress = silent,
) -> tuple[Scenario, list[Note]]:
    """The plan continued from these counts, and what had to change in it.

    New counts may be only the latest ones. A plan that already followed counts, or whose dates had
    to move, gains an entry in `updates`. Its pinned scenarios take the same counts. A study that is
    given counts of today's viruses becomes a season, and a season given the pandemic's a study.
    """
    if not plan.anchor and plan.is_study and is_seasonal(series, as_of):
        plan = plan.replace(preset=SEASON)
    elif becomes_a_study(plan, series, as_of):
        plan = plan.replace(preset=DEFAULT_PRESET)
    updated, moved = _continued(plan, series, others, as_of, progress)
    pins = [
        _continued(pin, series, others, as_of, silent)[0]
        if pin.anchor and pin.observed == plan.observed and same_place(pin.place, plan.place)
        else pin
        for pin in plan.pinned
    ]
    updates, said = plan.updates, moved_notes(updated, moved)
    record = record_of(projector(plan), projector(updated)) if plan.anchor else None
    if not record and (said or (plan.anchor and updated.start_date > plan.start_date)):
        record = bare_record(plan, updated)
    if record:
        updates = (*updates, record.model_copy(update={"moved": moved}))[-MAX_UPDATES:]
    return updated.replace(pinned=pins, updates=updates), said


def _continued(
    plan: Scenario, series: Series, others: Sequence[Series], as_of: date | None, progress: Progress
) -> tuple[Scenario, Moved]:
    series, others = _joined_counts(plan, series, others) if plan.anchor else (series, others)
    day, anchor = last_count(series, as_of), plan.anchor
    if anchor and day < anchor.as_of and as_of is None:
        raise InputError(note("counts_older", day=day, as_of=anchor.as_of).text)
    if plan.preset == SEASON:
        series = _recent(series, day, WINDOW_WEEKS)
        others = [_recent(one, day, _weeks_needed(one, (series, *others))) for one in others]
    bare = unanchor_scenario(plan).replace(observed=series, other_counts=others, pinned=())
    closed = anchor and anchor.schools_closed and (plan.schools_reopen or date.max) > day
    method: Method | None = "filter" if anchor and anchor.method == "filter" else None
    fresh = anchor_scenario(
        bare, None, day, DEFAULT_DAYS, progress, None, bool(closed) if anchor else None, method
    )
    if plan.is_study and not anchor:  # a study's own dates are no plan for later counts
        return fresh, Moved()
    timeline, moved = _timeline(plan, fresh)
    return fresh.replace(**timeline), moved


def _weeks_needed(series: Series, every: Sequence[Series]) -> int:
    admitted = any((one.disease, one.measure) == (series.disease, "admissions") for one in every)
    is_followed = series.measure == ("admissions" if admitted else "census")
    return WINDOW_WEEKS if is_followed else _OTHER_WEEKS


def _recent(series: Series, day: date, weeks: int) -> Series:
    """Without the counts that no forecast from that day looks at, so that it fits a link."""
    first = min(day - timedelta(7 * weeks - 1), series.points()[-1][0])
    return series.between(first, series.end)


def _joined_counts(
    plan: Scenario, series: Series, others: Sequence[Series]
) -> tuple[Series, list[Series]]:
    """The new counts, after any earlier ones of the plan's that they go on from."""
    assert plan.observed is not None
    if not series.disease:
        whole = ALL_THREE if plan.other_diseases else plan.observed.disease
        series = series.model_copy(update={"disease": whole})
    old = {
        (one.disease, one.measure): one
        for one in (plan.observed, *plan.other_counts)
        if one.scaled_from == series.scaled_from
        # A total and its parts are the same patients.
        if not one.disease or (one.disease == ALL_THREE) == (series.disease == ALL_THREE)
    }
    first, *rest = (
        _after(old.pop((one.disease, one.measure), None), one) for one in (series, *others)
    )
    return first, [*rest, *old.values()][:MAX_OTHER_COUNTS]


def _after(old: Series | None, new: Series) -> Series:
    if old is None or old.step_days != new.step_days:
        return new
    earlier, between = divmod((new.start - old.start).days, new.step_days)
    if between or earlier <= 0 or earlier + len(new.values) > MAX_DAYS:
        return new
    gap = (None,) * (earlier - len(old.values))
    values = (*old.values[:earlier], *gap, *new.values)
    return Series.parse(dict(new) | {"start": old.start, "values": values})


def _timeline(plan: Scenario, fresh: Scenario) -> tuple[dict[str, Any], Moved]:
    """The plan's dates and measures, with whatever has begun since moved up to the next day."""
    day, moved = fresh.start_date, dict[str, date | None]()
    tomorrow, end = day + timedelta(1), min(plan.end_date, fresh.last_possible_day)
    elsewhen = not plan.anchor and day < plan.start_date - timedelta(DEFAULT_DAYS)
    if elsewhen or end < day + timedelta(7 if plan.anchor else _LEAST_DAYS_LEFT):
        end = day + timedelta(min(plan.days - 1, DEFAULT_DAYS))
        moved["last_day"] = plan.end_date if plan.anchor else None
    fields: dict[str, Any] = {"end_date": end}
    if in_force(plan.phases):
        fields["phases"], moved["measures"] = _phases(plan, fresh)
    close, reopen = plan.schools_close_date, plan.schools_reopen
    if close and (reopen or date.max) > tomorrow:
        fields |= {"schools_close": fresh.schools_close or max(close, tomorrow)}
        fields |= {"schools_reopen": reopen}
    if plan.alerts and not fresh.other_diseases:
        start = plan.alerts.start and max(plan.alerts.start, tomorrow)
        fields["alerts"] = plan.alerts.model_copy(update={"start": start})
    if campaign := plan.vaccination:
        fields["vaccination"] = campaign.model_copy(update={"start": max(campaign.start, day)})
        moved["vaccination"] = campaign.start if campaign.start < day else None
    return fields, Moved(**moved)


def _phases(plan: Scenario, fresh: Scenario) -> tuple[list[Any], date | None]:
    """Of the phases that have begun, the last holds from tomorrow. "As now" stays as now."""
    tomorrow = fresh.start_date + timedelta(1)
    was = plan.anchor.reduction_now if plan.anchor else 0
    now = fresh.anchor.reduction_now if fresh.anchor else 0
    begun = [phase for start, phase in in_force(plan.phases) if start <= tomorrow]
    phases, overtaken = [], None
    for phase in plan.phases:
        changes: dict[str, Any] = {"reduction": now} if phase.reduction == was else {}
        if phase in begun[:-1]:
            changes["start"] = None
        elif phase in begun and phase.start and phase.start < tomorrow:
            left = max(phase.ramp_days - (tomorrow - phase.start).days, 0)
            changes |= {"start": tomorrow, "ramp_days": left}
            if phase.reduction != was or phase.cocooning:
                overtaken = phase.start
        phases.append(phase.model_copy(update=changes))
    return phases, overtaken
