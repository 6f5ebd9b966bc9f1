import pytest
from support.snapshots import found, read, write

ORDERS = """\
order_id,diameter_mm,spool_count,spool_kg,due,family
0071,0.25,5,150,2026-11-25,Soft
0072,0.3,2,100,2026-11-25,HARD
0073,0.2,3,100,2026-11-25,SOFT
"""
LIST = "attribute,from,to,hours"
BOTH_WAYS = [("Soft", "HARD", 1, False), ("HARD", "Soft", 3, False)]
ONE_WAY = [("Soft", "HARD", 1, False), ("HARD", "Soft", 0, True)]


def with_rules(folder, text):
    return read(write(folder, orders=ORDERS, current_plan=None, changeovers=text), with_notes=True)


def rules_of(tables):
    rules = tables["clean.changeovers"]
    changes = rules.filter(rules["from_value"].ne_missing(rules["to_value"]))
    return changes["from_value", "to_value", "hours", "forbidden"].rows()


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        (f"{LIST}\nfamily,soft,hard,1\nfamily,Hard,SOFT,3", BOTH_WAYS),
        ("family,SOFT,HARD\nSOFT,0,1\nHARD,3,0", BOTH_WAYS),
        ("Setups\n\nFamily (min);SOFT;HARD\nSOFT;-;60\nHARD;180;", BOTH_WAYS),
        ("family to/from,SOFT,HARD\nHARD,1,0\nSOFT,0,3", BOTH_WAYS),
        ("attribute,machine,from,SOFT,HARD\nfamily,M1,SOFT,0,1\nfamily,M1,HARD,X,0", ONE_WAY),
        ("attribute,old setup,new setup,hours\nfamily,SOFT,HARD,1\nfamily,HARD,SOFT,3", BOTH_WAYS),
        ("from_family,to_family,hours\nSOFT,HARD,1\nHARD,SOFT,3", BOTH_WAYS),
        (f"{LIST},cost\n,,,-,$\nfamily,SOFT,HARD,1,\nfamily,HARD,SOFT,3,", BOTH_WAYS),
        (f"{LIST}\nfamily,Any,HARD,1\nfamily,HARD,ALL,3", [(None, "HARD", 1, False), ("HARD", None, 3, False)]),
        (f"{LIST},stage,location,machine\nfamily,SOFT,HARD,1,both,all,*\nfamily,HARD,SOFT,3,1,Çay,any", BOTH_WAYS),
        (f"{LIST},allowed\nfamily,SOFT,HARD,1,yes\nfamily,HARD,SOFT,,no", ONE_WAY),
        (f"{LIST}\nfamily,SOFT,HARD,1\nfamily,HARD,SOFT,99999", ONE_WAY),
        (f"{LIST} (min)\nfamily,SOFT,HARD,60\nfamily,HARD,SOFT,9999", ONE_WAY),
        (f"{LIST}\nfamily,SOFT,HARD,1\nfamily,HARD,SOFT,not allowed", ONE_WAY),
    ],
)
def test_rules_are_read_as_plants_keep_them(tmp_path, text, rules):
    tables = with_rules(tmp_path, text)
    assert (rules_of(tables), tables["results.findings"]["message"].to_list()) == (rules, [])
    assert set(tables["clean.changeovers"]["attribute"]) == {"family"}
    assert tables["valid.orders"]["family"].to_list() == ["Soft", "HARD", "Soft"]


@pytest.mark.parametrize(
    ("text", "severity", "words"),
    [
        (f"{LIST}\nfamily,SO*,HARD,1", "warning", "patterns and lists are not read"),
        (f"{LIST}\nfamily,Soft/Fine,HARD,1", "warning", "patterns and lists are not read"),
        (f"{LIST}\nfamily,SOFT,HARD,3600", "warning", "read as forbidden"),
        (f"{LIST},location\nfamily,SOFT,HARD,1,Mars", "warning", "'Mars' is not in machines"),
        ("family,SOFT,HARD\nSOFT,0,1\nHARD,,0", "warning", "none for the way back"),
        (",SOFT,HARD\nSOFT,0,1\nHARD,3,0", "error", "If it is a matrix"),
    ],
)
def test_what_the_table_leaves_open_is_said(tmp_path, text, severity, words):
    (finding,) = with_rules(tmp_path, text)["results.findings"].to_dicts()
    assert finding["severity"] == severity
    assert words in finding["message"] + finding["remedy"]


def test_a_family_that_is_called_all_is_no_wildcard(tmp_path):
    orders = ORDERS.replace("HARD", "All")
    tables = read(write(tmp_path, orders=orders, current_plan=None, changeovers=f"{LIST}\nfamily,all,any,1"))
    assert (rules_of(tables), found(tables)) == ([("All", None, 1, False)], [])
