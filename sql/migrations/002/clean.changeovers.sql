create table clean.changeovers (
    run_id varchar not null,
    attribute varchar,
    from_value varchar,
    to_value varchar,
    hours double,
    cost double,
    stage bigint,
    machine_id varchar,
    line bigint
);
