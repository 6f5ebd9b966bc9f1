create table results.tuning_scorecard (
    run_id varchar not null,
    term varchar,
    to_beat_amount double,
    untuned_amount double,
    amount double
);
