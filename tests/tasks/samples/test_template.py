import re

from support.tiny import Plant, prepare
from wireplan.schemas.settings.loading import load_settings
from wireplan.tasks.audit import audit
from wireplan.tasks.samples.template import write_template


def test_the_examples_plan_keeps_every_rule_of_its_settings(tmp_path):
    settings = load_settings(write_template(tmp_path))
    assert (settings.goal, settings.whole_spools) == ("balanced", True)
    tables = prepare(tmp_path, settings)
    assert tables["results.findings"]["message"].to_list() == []
    assert audit(tables, tables["clean.current_plan"], settings).breaches == ()


def test_each_suggested_setting_is_valid_and_an_edited_file_is_kept(tmp_path):
    file = write_template(tmp_path / "one.xlsx")
    file.write_text(re.sub(r"(?m)^# (?=\[|\w+ = )", "", file.read_text()))
    settings = load_settings(write_template(tmp_path / "two.xlsx"))
    assert (len(settings.shifts), settings.overtime[0].start.weekday(), settings.limits.late_orders) == (1, 5, 10)


def test_forgotten_examples_do_not_stop_a_plant_of_other_machines(tmp_path):
    settings = load_settings(write_template(tmp_path))
    Plant().drawer("D1", "Hall").buncher("C1", "Hall").order("A", {"D1": 2, "C1": 5}).write(tmp_path)
    findings = prepare(tmp_path, settings)["results.findings"]
    assert set(findings["severity"]) == {"warning"}
    assert "changeovers" in findings["table_name"]
