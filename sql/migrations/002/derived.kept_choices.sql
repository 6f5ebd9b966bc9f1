alter table derived.kept_choices add column can_stay boolean;
