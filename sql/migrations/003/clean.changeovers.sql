alter table clean.changeovers add column forbidden boolean;
alter table clean.changeovers add column location varchar;
