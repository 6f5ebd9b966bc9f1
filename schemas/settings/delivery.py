"""The `[delivery]` table: where else a published plan goes."""

from .section import Section


class Delivery(Section):
    pass
