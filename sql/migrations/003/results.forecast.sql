create table results.forecast (
    run_id varchar not null,
    order_id varchar,
    on_time_chance double,
    likely_end timestamp,
    spare_working_hours double,
    risk varchar,
    risk_machine_id varchar
);
