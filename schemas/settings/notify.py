"""The `[notify]` table: whom to tell, and which KPIs call for it."""

from pydantic import Field, NonNegativeFloat, NonNegativeInt, field_validator

from .section import Section


class Notify(Section):
    block: str | None = None
    """A Prefect notification block, as "type/name". It hears of each failed run, and of each threshold passed."""
    email_to: str | None = None
    """The recipients, between commas or semicolons, if the block is an email server. By default its user name."""
    on_success: bool = False
    """Tell of each run that succeeds too, so that silence means trouble."""
    min_on_time_share: float | None = Field(default=None, ge=0, le=1)
    """Warn when a smaller share of the planned orders is on time."""
    max_late_orders: NonNegativeInt | None = None
    """Warn when more orders are late."""
    max_set_aside_orders: NonNegativeInt | None = None
    """Warn when more orders are set aside."""
    max_cost: NonNegativeFloat | None = None
    """Warn when the plan costs more."""

    @field_validator("block")
    @classmethod
    def _type_and_name(cls, block: str | None) -> str | None:
        if block is not None and (block.count("/") != 1 or not all(block.split("/"))):
            raise ValueError('write the type of the block and its name, as "slack-webhook/planning"')
        return block
