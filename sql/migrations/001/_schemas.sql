create schema if not exists raw;
create schema if not exists clean;
create schema if not exists derived;
create schema if not exists results;
create schema if not exists kpi;
create schema if not exists meta;
