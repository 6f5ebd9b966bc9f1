alter table kpi.summary add column expected_late_orders double;
alter table kpi.summary add column at_risk_orders bigint;
