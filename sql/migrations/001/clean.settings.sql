create table clean.settings (
    run_id varchar not null,
    overlap boolean,
    whole_spools boolean,
    just_in_time boolean,
    buffer_hours double,
    freeze_hours double,
    calendar_days bigint,
    setup_mm_weight double,
    moves_weight double,
    roller_mismatch_weight double,
    late_hours_weight double,
    reassignment_weight double
);
