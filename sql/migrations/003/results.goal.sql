alter table results.goal add column is_retimed boolean default false;
alter table results.goal add column added_orders bigint default 0;
