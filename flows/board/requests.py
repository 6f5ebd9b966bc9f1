"""What the board's page may ask for, and how a bad request is worded."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, Field, StringConstraints, ValidationError

from ...schemas.edits import VERBS, Edit, Id, Moment, Planned, as_edit
from ...schemas.errors import InputError
from ...schemas.settings.faults import describe
from ...schemas.settings.section import Section

Asked = TypeVar("Asked", bound=BaseModel)
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=500)]


class Nothing(Section):
    pass


class Operation(Section):
    order_id: Id
    stage: int | None = Field(default=None, ge=1, le=2)
    lot: int = Field(default=1, ge=1, le=2**20)


class Editing(Section):
    edit: dict[str, Any]
    revision: int | None = None
    """Of the draft that the page shows."""

    @property
    def value(self) -> Edit:
        try:
            edit = as_edit(self.edit)
        except ValidationError as error:
            raise _worded(error, VERBS[self.edit["verb"]]) from None
        except ValueError as error:
            raise InputError(f"{error}.") from None
        if isinstance(edit, Planned):
            raise InputError("The board makes its own plans. Send the edits.")
        return edit


class Quoting(Editing):
    answer: Literal["likely", "at_any_price"] = "likely"


class Going(Section):
    done: int
    revision: int


class Improving(Section):
    seconds: float = Field(default=10, gt=0, le=3600)
    machine_ids: tuple[Id, ...] = ()
    start: Moment | None = None
    end: Moment | None = None


class Releasing(Section):
    by: Text
    reason: Text
    revision: int


def read(model: type[Asked], given: Any) -> Asked:
    if not isinstance(given, dict):
        raise InputError("Send a JSON object.")
    try:
        return model.model_validate(given)
    except ValidationError as error:
        raise _worded(error, model) from None


def _worded(error: ValidationError, model: type[BaseModel]) -> InputError:
    faults = (describe(fault, model).removeprefix("these settings: ") for fault in error.errors())
    return InputError(" ".join(faults))
