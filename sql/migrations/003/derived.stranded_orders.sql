alter table derived.stranded_orders add column lacking_rollers varchar;
