alter table clean.downtime add column location varchar;
