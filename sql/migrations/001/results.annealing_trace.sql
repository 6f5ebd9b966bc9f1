create table results.annealing_trace (
    run_id varchar not null,
    iteration bigint,
    temperature double,
    objective double,
    setup_cost double,
    d_min_slack_cost double,
    d_max_slack_cost double,
    location_cost double,
    flexibility_cost double,
    reassignment_cost double
);
