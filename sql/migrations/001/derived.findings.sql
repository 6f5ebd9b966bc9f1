create table derived.findings (
    run_id varchar not null,
    severity varchar,
    check_name varchar,
    table_name varchar,
    line bigint,
    column_name varchar,
    value varchar,
    order_id varchar,
    message varchar,
    remedy varchar
);
