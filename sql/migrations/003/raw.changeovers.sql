alter table raw.changeovers add column forbidden varchar;
alter table raw.changeovers add column location varchar;
