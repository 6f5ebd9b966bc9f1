-- One row for each order that can be made, with how much choice it leaves.
--
-- drawing_machines: The drawing machines on which it has a combination: the thesis's stage 1 flexibility.
-- combinations: Its rows in `derived.combinations`.
select
    order_id,
    count(distinct machine_id) as drawing_machines,
    count(*) as combinations
from derived.combinations
group by all
order by order_id
