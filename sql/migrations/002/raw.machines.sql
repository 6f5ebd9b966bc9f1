alter table raw.machines add column last_order_id varchar;
alter table raw.machines add column last_family varchar;
alter table raw.machines add column last_material varchar;
alter table raw.machines add column last_tinned varchar;
alter table raw.machines add column last_wire_count varchar;
