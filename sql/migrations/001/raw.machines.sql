create table raw.machines (
    run_id varchar not null,
    file varchar,
    line bigint,
    machine_id varchar,
    stage varchar,
    location varchar,
    rollers varchar,
    portable_rollers varchar,
    available_from varchar,
    diameter_mm varchar,
    changeover_hours varchar,
    changeover_hours_per_mm varchar,
    channels varchar,
    mode varchar,
    other_columns varchar
);
