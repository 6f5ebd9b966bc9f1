-- A working step: one row for each plan that the run compares, even if it has no operation.
select
    plans.plan,
    plans.plan_position
from (values ('erp', 1), ('constructive', 2), ('sequential', 3), ('final', 4)) as plans (plan, plan_position)
where plans.plan != 'erp' or (select count(own."end") > 0 from measure.snapshot_plan as own)
