alter table clean.machines add column last_wires_drawn bigint;
