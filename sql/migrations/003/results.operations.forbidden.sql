alter table results.operations add column forbidden_change varchar;
