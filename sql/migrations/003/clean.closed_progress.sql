alter table clean.closed_progress add column done_kg double;
alter table clean.closed_progress add column interrupted boolean default false;
