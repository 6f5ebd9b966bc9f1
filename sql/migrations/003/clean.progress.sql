alter table clean.progress add column final boolean;
update clean.progress set final = true
where "end" is not null;
