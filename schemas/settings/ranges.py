"""The ranges of the numeric settings. Past them, times leave the calendar and sums overflow or lose their terms."""

from typing import Annotated

from pydantic import Field

MOST_HOURS = 100_000
MOST_WEIGHT = 1e12

Hours = Annotated[float, Field(ge=0, le=MOST_HOURS)]
DayCount = Annotated[float, Field(ge=0, le=3660)]
Lots = Annotated[int, Field(ge=1, le=1_000_000)]
Seconds = Annotated[float, Field(ge=0, le=3600 * MOST_HOURS)]
Weight = Annotated[float, Field(ge=0, le=MOST_WEIGHT)]
Temperature = Annotated[float, Field(gt=0, le=1e18)]
Iterations = Annotated[int, Field(ge=0, le=10**15)]
Interval = Annotated[int, Field(ge=1, le=10**15)]
