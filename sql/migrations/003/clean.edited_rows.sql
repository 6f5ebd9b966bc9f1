create table clean.edited_rows (
    run_id varchar not null,
    table_name varchar,
    is_added boolean,
    cells varchar
);
