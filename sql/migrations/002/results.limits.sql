create table results.limits (
    run_id varchar not null,
    term varchar,
    most double,
    source varchar
);
