create table results.search_trace (
    run_id varchar not null,
    seconds double,
    iterations bigint,
    cost double,
    setup_mm double,
    moves double,
    roller_mismatch double,
    late_hours double,
    reassignment double
);
