-- A working step: one row for each cost term, with its weight.
select
    unnest(['setup_mm', 'moves', 'roller_mismatch', 'late_hours', 'reassignment']) as term,
    unnest([setup_mm_weight, moves_weight, roller_mismatch_weight, late_hours_weight, reassignment_weight])::double
        as weight,
    unnest([1, 2, 3, 4, 5]) as term_position
from clean.settings
