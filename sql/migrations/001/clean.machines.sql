create table clean.machines (
    run_id varchar not null,
    machine_id varchar,
    stage bigint,
    location varchar,
    rollers bigint,
    portable_rollers bigint,
    available_from timestamp,
    diameter_mm double,
    changeover_hours double,
    changeover_hours_per_mm double,
    channels bigint,
    mode varchar,
    line bigint
);
