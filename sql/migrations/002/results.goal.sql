create table results.goal (
    run_id varchar not null,
    goal varchar,
    is_replan boolean,
    to_beat varchar,
    why varchar,
    has_changeovers boolean
);
