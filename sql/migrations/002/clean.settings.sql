alter table clean.settings add column transport_hours double default 0;
alter table clean.settings add column safety_hours double default 0;
alter table clean.settings add column on_schedule boolean default false;
