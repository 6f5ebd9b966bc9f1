"""The planner's edits, what they replace, and who put a draft in force."""

import pandera.polars as pa


class EditList(pa.DataFrameModel):
    """One row for each of the planner's edits that holds in the run. A replan from it starts with these."""

    position: int = pa.Field(unique=True, description="Its place in the list, from 1. Edits are made in this order.")
    verb: str = pa.Field(description="Its kind, such as run_next, move, due, hold, stop, overtime or new_order.")
    order_id: str = pa.Field(nullable=True, description="The order, if it is about one.")
    machine_id: str = pa.Field(nullable=True, description="The machine, if it is about one.")
    description: str = pa.Field(description="The edit in words.")
    erp_lacks: bool = pa.Field(description="Whether it belongs in the ERP or the settings, which do not have it yet.")
    edit: str = pa.Field(description="The edit as a JSON object, with the keys that a scenario's `edits` take.")


class EditedRows(pa.DataFrameModel):
    """One row for each row of a clean table that the edits added or took out. A changed row is both."""

    table_name: str = pa.Field(description="The snapshot's table, or set_aside_orders.")
    is_added: bool = pa.Field(description="True for a row that the edits added, false for one of the snapshot's.")
    cells: str = pa.Field(description="The row, as a JSON object.")


class Adoptions(pa.DataFrameModel):
    """One row if the run is a draft or a scenario that was adopted."""

    draft_run_id: str = pa.Field(description="The draft or scenario, of which this run is a copy.")
    replaced_run_id: str = pa.Field(nullable=True, description="The plan that was in force until then.")
    adopted_by: str = pa.Field(description="Who adopted it.")
    reason: str = pa.Field(nullable=True, description="Why.")


MODELS = {"results.edits": EditList, "clean.edited_rows": EditedRows, "results.adoptions": Adoptions}
