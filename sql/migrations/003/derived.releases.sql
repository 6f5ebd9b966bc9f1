create table derived.releases (
    run_id varchar not null,
    order_id varchar,
    release timestamp
);
