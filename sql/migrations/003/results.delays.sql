alter table results.delays add column off_shift_hours double;
