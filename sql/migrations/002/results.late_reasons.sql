alter table results.late_reasons add column drawing_late_hours double;
alter table results.late_reasons add column bunching_late_hours double;

update results.late_reasons set drawing_late_hours = drawing_wait_hours, bunching_late_hours = bunching_wait_hours;
