create table results.adoptions (
    run_id varchar not null,
    draft_run_id varchar,
    replaced_run_id varchar,
    adopted_by varchar,
    reason varchar
);
