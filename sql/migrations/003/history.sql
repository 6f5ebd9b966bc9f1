create schema if not exists history;

create table history.snapshots (
    as_of timestamp not null,
    run_id varchar not null,
    label varchar,
    finished_utc timestamp,
    has_progress boolean,
    has_shifts boolean,
    was_in_force boolean
);

create table history.machines (
    as_of timestamp not null,
    machine_id varchar,
    stage bigint,
    location varchar,
    rollers bigint,
    diameter_mm double
);

create table history.stops (
    as_of timestamp not null,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    was_foreseen boolean
);

create table history.orders (
    as_of timestamp not null,
    order_id varchar,
    status varchar,
    customer varchar,
    material varchar,
    route varchar,
    order_kg double,
    diameter_mm double,
    due timestamp,
    "end" timestamp,
    lots bigint,
    components bigint,
    wire_location varchar
);

create table history.operations (
    as_of timestamp not null,
    order_id varchar,
    stage bigint,
    machine_id varchar,
    start timestamp,
    "end" timestamp,
    had_begun boolean,
    changeover_hours double,
    setup_mm double,
    moved boolean,
    roller_mismatch bigint,
    wip_tonne_days double
);

create table history.confirmations (
    first_as_of timestamp not null,
    last_as_of timestamp not null,
    order_id varchar,
    stage bigint,
    machine_id varchar,
    actual_start timestamp,
    actual_end timestamp,
    paused_since timestamp,
    interrupted boolean,
    twin bigint,
    lots bigint,
    components bigint,
    done_kg double,
    routed_hours double
);
