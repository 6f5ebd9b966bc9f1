alter table kpi.totals add column finished_tonne_days double;
