alter table raw.machines add column last_wires_drawn varchar;
