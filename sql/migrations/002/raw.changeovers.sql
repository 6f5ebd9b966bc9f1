create table raw.changeovers (
    run_id varchar not null,
    file varchar,
    line bigint,
    attribute varchar,
    from_value varchar,
    to_value varchar,
    hours varchar,
    cost varchar,
    stage varchar,
    machine_id varchar,
    other_columns varchar
);
