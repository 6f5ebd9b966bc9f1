create table clean.edits (
    run_id varchar not null,
    order_id varchar,
    column_name varchar,
    machine_id varchar,
    value varchar,
    snapshot_value varchar
);
