create table clean.machine_rates (
    run_id varchar not null,
    machine_id varchar,
    min_diameter_mm double,
    max_diameter_mm double,
    metres_per_minute double,
    min_wires bigint,
    max_wires bigint,
    tinned boolean,
    mode varchar,
    line bigint
);
