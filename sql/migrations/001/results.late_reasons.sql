create table results.late_reasons (
    run_id varchar not null,
    order_id varchar,
    late_hours double,
    unavoidable_late_hours double,
    drawing_wait_hours double,
    bunching_wait_hours double,
    slow_drawing_hours double,
    slow_bunching_hours double,
    main_reason varchar
);
