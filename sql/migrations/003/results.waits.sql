alter table results.waits add column off_shift_hours double;
