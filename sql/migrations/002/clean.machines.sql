alter table clean.machines add column last_order_id varchar;
alter table clean.machines add column last_family varchar;
alter table clean.machines add column last_material varchar;
alter table clean.machines add column last_tinned boolean;
alter table clean.machines add column last_wire_count bigint;
