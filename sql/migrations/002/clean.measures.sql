create table clean.measures (
    run_id varchar not null,
    term varchar,
    position bigint,
    weight double
);

insert into clean.measures
select
    run_id,
    unnest(['setup_mm', 'moves', 'roller_mismatch', 'late_hours', 'reassignment']) as term,
    unnest([1, 2, 3, 4, 5]) as position,
    unnest([setup_mm_weight, moves_weight, roller_mismatch_weight, late_hours_weight, reassignment_weight]) as weight
from clean.settings;
