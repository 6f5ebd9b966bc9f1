-- One row for each time that a snapshot's `progress` has reported an operation. Where exports keep their old rows this
-- is vast, and `actuals.confirmations` is the view to use.
--
-- run_id: The run that read the snapshot.
-- as_of: The snapshot's moment.
select
    snapshots.run_id,
    snapshots.as_of,
    told.order_id,
    told.stage,
    told.machine_id,
    told.actual_start,
    told.actual_end,
    told.routed_hours,
    told.paused_since,
    told.interrupted
from history.confirmations as told
inner join history.snapshots as snapshots on told.first_as_of <= snapshots.as_of and told.last_as_of >= snapshots.as_of
