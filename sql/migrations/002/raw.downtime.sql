alter table raw.downtime add column location varchar;
