create table raw.machine_rates (
    run_id varchar not null,
    file varchar,
    line bigint,
    machine_id varchar,
    min_diameter_mm varchar,
    max_diameter_mm varchar,
    metres_per_minute varchar,
    min_wires varchar,
    max_wires varchar,
    tinned varchar,
    mode varchar,
    other_columns varchar
);
