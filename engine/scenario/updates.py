"""The record that a plan keeps of each time it took new counts."""

from typing import Annotated

from pydantic import Field

from ..fields import Between, Day, Part
from .series import Measure

MAX_UPDATES = 52
Count = Annotated[float, Between(0, 1e10)]


class Expected(Part):
    """What the plan had said of the count that then came, with its 95% band."""

    counted: Count
    median: Count
    lower_95: Count
    upper_95: Count


class Revision(Part):
    """The earlier counts that changed, and their sum before and after."""

    counts: Annotated[int, Between(1, 1_000_000)]
    before: Count
    after: Count


class Peak(Part):
    """The median of the runs' highest counts, and of their dates."""

    size: Count
    day: Day


class Moved(Part):
    """The dates that the counts had overtaken, as they stood before they were moved."""

    measures: Day | None = None
    vaccination: Day | None = None
    last_day: Day | None = None


class Update(Part):
    """Counts are the sum over the plan's diseases, for one step of `step_days`."""

    since: Day = Field(description="the last count before the update")
    as_of: Day
    measure: Measure
    step_days: Annotated[int, Between(1, 7)]
    expected: Expected | None = Field(description="null if the plan did not reach that day")
    revision: Revision | None
    peak_before: Peak | None = Field(description="null if it was no forecast of such counts")
    peak_after: Peak | None
    moved: Moved = Moved()
