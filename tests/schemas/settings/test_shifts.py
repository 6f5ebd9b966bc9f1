import pytest
from pydantic import ValidationError
from wireplan.schemas.settings.shifts import Shift


@pytest.mark.parametrize(
    ("given", "days"),
    [
        (["Monday", "TUES"], "mon tue"),
        ("Mon-Wed, Fri", "mon tue wed fri"),
        (["sat to mon"], "sat sun mon"),
        ("weekend", "sat sun"),
        (["weekdays", "fri-sat"], "mon tue wed thu fri sat"),
    ],
)
def test_days_in_full_and_as_ranges(given, days):
    assert Shift(days=given).days == tuple(days.split())


@pytest.mark.parametrize(
    ("given", "words"), [({"days": ["t"]}, "'tue'"), ({"days": "mon-fry"}, "'fri'"), ({"weeks": "odd"}, "overtime")]
)
def test_what_is_no_weekly_day_is_refused(given, words):
    with pytest.raises(ValidationError, match=words):
        Shift(**given)
