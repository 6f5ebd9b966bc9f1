create table raw.files (
    run_id varchar not null,
    table_name varchar,
    file varchar,
    form varchar,
    encoding varchar,
    decimal_mark varchar,
    column_names varchar,
    row_count bigint,
    content_hash varchar
);
