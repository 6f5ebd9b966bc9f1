-- One row for each plan, with its setups in all and in the days that planners look at most (thesis, Table 6.4).
--
-- first_10_days_setup_mm: The setups of the operations that start within ten days of `as_of`.
with setups as (
    select
        sequenced.plan,
        sum(sequenced.setup_mm order by sequenced.setup_mm) as setup_mm,
        sum(sequenced.setup_mm order by sequenced.setup_mm)
        filter (sequenced.start < snapshot.as_of + interval 10 day) as first_10_days_setup_mm
    from measure.sequenced as sequenced
    cross join clean.snapshot as snapshot
    group by all
)

select
    plans.plan,
    coalesce(setups.setup_mm, 0) as setup_mm,
    coalesce(setups.first_10_days_setup_mm, 0) as first_10_days_setup_mm
from measure.plans as plans
left join setups using (plan)
order by plans.plan_position
