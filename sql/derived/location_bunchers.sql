-- One row for each location that has a machine or stock.
--
-- bunchers: How many bunchers stand there.
with places as (
    select
        location,
        stage
    from clean.machines
    union all
    select
        wip_location as location,
        null as stage
    from clean.orders
    where route = 'bunch' and wip_location is not null
)

select
    location,
    count(*) filter (stage = 2) as bunchers
from places
group by all
order by location
