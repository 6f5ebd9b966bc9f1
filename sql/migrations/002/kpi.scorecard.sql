create table kpi.scorecard (
    run_id varchar not null,
    term varchar,
    label varchar,
    unit varchar,
    amount double,
    to_beat_amount double,
    carried_on_amount double,
    most double,
    limit_source varchar,
    least_amount double,
    is_compared boolean,
    is_worse boolean,
    is_over_limit boolean
);
