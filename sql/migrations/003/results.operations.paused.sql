alter table results.operations add column paused boolean default false;
