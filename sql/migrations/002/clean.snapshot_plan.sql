-- One row for each operation of the snapshot's own `current_plan`, where one of wireplan's plans took its place.
--
-- start: When the snapshot's plan starts it.
-- end: When it ends it.
-- pinned: Whether it is pinned there.
-- fixed_start: Whether its start is fixed there.
create table clean.snapshot_plan (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    spool_type varchar,
    pinned boolean,
    fixed_start boolean,
    line bigint
);
