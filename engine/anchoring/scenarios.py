"""Turns a scenario into one that continues from counts, and back."""

from datetime import date, timedelta
from typing import Annotated, Any

from ..effects.measures import Phase
from ..errors import InputError
from ..fields import Between, Day, Part, Tag
from ..limits import LAST_DATE, MAX_DAYS, MAX_NAME_CHARACTERS
from ..notes import note
from ..observed.bundled import bundled_series, observed_series
from ..progress import Progress, silent
from ..scenario.anchor import Anchor, Method, Taken
from ..scenario.choice_of_diseases import one_disease
from ..scenario.disease_files import ALL_THREE, disease_words
from ..scenario.presets import SEASON
from ..scenario.scenario import Scenario
from ..scenario.series import Series
from ..statistical.weeks import why_not
from ..words import joined
from .assumptions import with_counted
from .contacts import schools_are_out
from .continuation import ensemble_of
from .counted import Counted, own_disease_first
from .estimates import estimate
from .levels import Levels
from .seasonal.choice import followed, is_of_the_pandemic, with_disease

DEFAULT_DAYS = 120


class Request(Part):
    """The last date whose count may be used, and how many days to project."""

    as_of: Day | None
    days: Annotated[int, Between(1, MAX_DAYS - 1)]
    method: Method | None = None


def anchor_scenario(
    scenario: Scenario | None = None,
    series: Series | None = None,
    as_of: date | str | None = None,
    days: int | str = DEFAULT_DAYS,
    progress: Progress = silent,
    engine: str | None = None,
    schools_closed: bool | None = None,
    method: Method | None = None,
) -> Scenario:
    """The scenario continued "as now" for `days` days from its last count on or before `as_of`.

    `series` defaults to the scenario's own, or its metro's bundled one. `schools_closed` says
    whether schools are out on that day, by default as the scenario has it. The timeline is replaced
    by one `lift` phase, from the next day, whose reduction is `anchor.reduction_now`.
    `other_counts` set the stays, the ICU and ventilator shares and capacity; see `anchor.taken`.

    A season follows the trained models, for those of its diseases whose counts they can forecast.
    Anything else follows the steadied filter, unless `method` says otherwise.
    """
    scenario = Scenario() if scenario is None else scenario
    request = Request.parse({"as_of": as_of, "days": days, "method": method})
    if scenario.preset == SEASON:
        scenario, method = _for_the_counts(scenario, series, request)
        series = None
    method = method or "steadied"
    if is_filtered := method != "seasons":
        one_disease(scenario, "The filter follows")
    if series in (None, scenario.observed):
        scenario, series = following_own_disease(scenario), None
    series = series_for(scenario, series)
    day = last_count(series, request.as_of)
    if schools_closed is None:  # the trained models' runs keep the calendar, with its breaks
        schools_closed = is_filtered and schools_out_on(scenario, day)
    scenario, taken = _taking_counts(scenario, series, day, True, is_filtered)
    now = 0.0
    if is_filtered:
        ensemble = estimate(scenario, series, day, schools_closed, engine, progress)
        now = Levels(scenario, ensemble, schools_closed).reduction_now()
    anchor = {"as_of": day, "reduction_now": now, "schools_closed": schools_closed}
    anchor |= {"method": method, "taken": taken, "taken_for": _taken_for(scenario, taken)}
    return continuing(scenario, Anchor.parse(anchor), series, request.days)


def _for_the_counts(
    scenario: Scenario, series: Series | None, request: Request
) -> tuple[Scenario, Method]:
    """A season that holds the counts and has only their diseases, and the method for them."""
    if series is None or series in (scenario.observed, *scenario.other_counts):
        series = series_for(scenario, scenario.observed or series)
    else:
        scenario = unanchor_scenario(scenario)
    names = [one.name for one in scenario.all_diseases]
    series = with_disease(series, scenario)
    if series != scenario.observed:
        scenario = scenario.replace(observed=series)
    counted = {one.disease for one in (series, *scenario.other_counts)}
    is_total = series.disease == ALL_THREE and len(names) > 1
    if not (wanted := names if is_total else [name for name in names if name in counted]):
        titles = joined(map(disease_words, names), "or")
        raise InputError(note("counts_of_another", counted=series.disease, wanted=titles).text)
    as_of = request.as_of or max(one.end for one in (series, *scenario.other_counts))
    if not is_total:
        as_of = last_count(following_own_disease(_only(scenario, wanted)).observed or series, as_of)
    trained = list(followed(scenario, last_count(series, as_of) if is_total else as_of))
    if trained and request.method in (None, "seasons"):
        return _only(scenario, trained), "seasons"
    if request.method == "seasons":
        raise InputError(why_not(series, sum(scenario.resolved_region().population), as_of))
    scenario = _only(scenario, wanted[:1])
    if is_of_the_pandemic(following_own_disease(scenario).observed or series, as_of):
        raise InputError(note("pandemic_counts", day=as_of).text)
    return scenario, request.method or "steadied"


def _only(scenario: Scenario, diseases: list[str]) -> Scenario:
    if len(diseases) == len(scenario.all_diseases):
        return scenario
    return scenario.replace(diseases=diseases)


def following_own_disease(scenario: Scenario) -> Scenario:
    """Of several diseases' counts, those of the scenario's own disease become `observed`."""
    return scenario.replace(**changes) if (changes := own_disease_first(scenario)) else scenario


def _taking_counts(
    scenario: Scenario, series: Series, day: date, observed: bool, is_filtered: bool
) -> tuple[Scenario, dict[str, Taken]]:
    """`with_counted`, in place of what an earlier anchoring took. Edits made since then stay."""
    bare = scenario.without_counted()
    edited: dict[Any, Taken] = (bare.anchor and bare.anchor.taken) or {}
    # The trained models' runs work each disease's stays out for themselves.
    each = () if is_filtered else dict.fromkeys(followed(bare, day).values())
    counted = [Counted.of(bare, own, day) for own in each or [series]]
    changed, taken = with_counted(bare, counted, edited, observed, is_filtered)
    return changed, edited | taken


def _taken_for(scenario: Scenario, taken: dict[str, Taken]) -> str:
    return _identity(scenario) if taken and scenario.other_counts else ""


def _identity(scenario: Scenario) -> str:
    """Such as "flu+rsv, severe". Saved scenarios hold it, so its spelling is part of the format."""
    names = "+".join(one.name or scenario.preset for one in scenario.all_diseases)
    return ", ".join(filter(None, (names, scenario.variant)))[:MAX_NAME_CHARACTERS]


def check_up_to_date(scenario: Scenario) -> None:
    """Refuse beds that were worked out for other diseases, whose patients fill some of them."""
    if scenario.anchor and (was := scenario.anchor.taken_for) and was != _identity(scenario):
        raise InputError(
            f"The counts set the beds and stays for other diseases or another variant ({was}); "
            "estimate again, under Local data, with `surgecast forecast` or with refresh_anchor."
        )


def series_for(scenario: Scenario, series: Series | None) -> Series:
    """The given series, or else the scenario's own or its metro's bundled one."""
    if found := series or observed_series(following_own_disease(scenario)):
        return found
    raise InputError(
        f"There are no hospital counts for {scenario.resolved_region().name} to continue from; "
        "give a file of your own."
    )


def last_count(series: Series, as_of: date | None = None) -> date:
    """The date of the series' last count on or before `as_of`."""
    dates = [day for day, _ in series.points()]
    if as_of is not None and as_of < dates[0]:
        raise InputError(f"as_of must be on or after the first count ({dates[0]}), not {as_of}.")
    return max(day for day in dates if as_of is None or day <= as_of)


def schools_out_on(scenario: Scenario, day: date) -> bool:
    """Whether schools are out on a day, by the scenario's anchor or else its timeline."""
    if scenario.anchor and scenario.anchor.as_of == day:
        return scenario.anchor.schools_closed
    return schools_are_out(unanchor_scenario(scenario), day)


def continuing(scenario: Scenario, anchor: Anchor, series: Series, days: int) -> Scenario:
    """The scenario that goes on from an anchor as now."""
    day, now = anchor.as_of, anchor.reduction_now or 0.0
    if day + timedelta(days) > LAST_DATE:
        raise InputError(f"days must not take the projection past {LAST_DATE}, as {days:,} does.")
    return scenario.replace(
        observed=series,
        anchor=anchor,
        start_date=day,
        end_date=day + timedelta(days),
        phases=[
            Phase(role="order", start=None, reduction=now),
            Phase(role="lift", start=day + timedelta(1), reduction=now),
        ],
        schools_close=day if anchor.schools_closed else None,
        schools_reopen=None,
        alerts=None,
        vaccination=None,
    )


def refresh_anchor(
    scenario: Scenario, progress: Progress = silent, engine: str | None = None
) -> Scenario:
    """The scenario with `anchor.reduction_now` estimated again after an edit to its assumptions.

    Phases that were "as now" stay so, and other levels are kept. What `other_counts` set is worked
    out again, unless it has been edited. No anchor, no change.
    """
    if (anchor := scenario.anchor) is None:
        return scenario
    is_new, is_filtered = anchor.taken is not None, not scenario.follows_seasons
    if is_filtered:  # otherwise each disease finds its own counts
        scenario = following_own_disease(scenario)
    scenario, taken = _taking_counts(
        scenario, series_for(scenario, scenario.observed), anchor.as_of, is_new, is_filtered
    )
    now = old = anchor.reduction_now
    if is_filtered:
        now = Levels.of(scenario, ensemble_of(scenario, engine, progress)).reduction_now()
    record = {"taken": taken if is_new or taken else None, "taken_for": _taken_for(scenario, taken)}
    return scenario.replace(
        anchor=dict(anchor) | record | {"reduction_now": now},
        phases=[
            phase.model_copy(update={"reduction": now}) if phase.reduction == old else phase
            for phase in scenario.phases
        ],
    )


def unanchor_scenario(scenario: Scenario) -> Scenario:
    """Back to the published method: the study's dates and measures, with the counts only shown."""
    if scenario.anchor is None:
        return scenario
    fields: dict[str, Any] = scenario.without_counted().to_dict()
    if scenario.observed == bundled_series(scenario.metro):
        fields["observed"] = None
    for name in ("anchor", *Scenario.tagged(Tag.TIMELINE)):
        del fields[name]
    return Scenario.parse(fields)
