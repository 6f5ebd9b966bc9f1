create table results.edits (
    run_id varchar not null,
    position bigint,
    verb varchar,
    order_id varchar,
    machine_id varchar,
    description varchar,
    erp_lacks boolean,
    edit varchar
);
