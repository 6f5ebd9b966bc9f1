create table derived.location_bunchers (
    run_id varchar not null,
    location varchar,
    bunchers bigint
);
