create table derived.holds (
    run_id varchar not null,
    order_id varchar,
    stage bigint,
    lot bigint,
    to_pin boolean,
    likely_end timestamp
);
