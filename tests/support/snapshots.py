"""A small snapshot as CSV text that uses every table, for tests that spoil or rewrite it."""

from wireplan.schemas.results.findings import IS_NOTE
from wireplan.schemas.settings import Settings
from wireplan.tasks.extract import extract
from wireplan.tasks.validate import validate

CLEAN = {
    "snapshot": "as_of\n2026-11-09 06:00:00\n",
    "orders": """\
order_id,route,wire_count,diameter_mm,tinned,spool_count,spool_kg,due,release,priority,customer,wip_location,wip_lots
0071,both,19,0.25,false,5,150,2026-11-25,,1,Gümüş Kablo,,
0072,both,7,0.3,true,2,1234.5,2026-11-12 14:30:00,2026-11-10 08:00:00,2.125,Acme,,
0073,bunch,7,0.2,false,3,100,2026-11-13,,1,Acme,Işıklı,2
""",
    "machines": """\
machine_id,stage,location,rollers,available_from,diameter_mm
M1,1,Işıklı,,2026-11-09 12:25:00,0.39
B1,2,Işıklı,2,,
B2,2,Çay,1,,
""",
    "spool_types": "spool_type,min_kg,max_kg\n400,15,450.5\n630,250,1500\n",
    "machine_spools": "machine_id,spool_type\nM1,400\nM1,630\nB1,400\nB1,630\nB2,400\n",
    "routings": """\
order_id,machine_id,hours,components
0071,M1,2.5,2
0071,B1,22.515,
0071,B2,25,
0072,M1,3,1
0072,B1,11.6,
0073,B2,4,
""",
    "machine_rates": "machine_id,min_diameter_mm,max_diameter_mm,metres_per_minute,min_wires,max_wires\n"
    "M1,0.1,0.5,1200,1,50\n",
    "downtime": "machine_id,start,end\nB1,2026-11-14 06:00:00,2026-11-16 00:00:00\n",
    "current_plan": """\
order_id,stage,lot,machine_id,start,end,spool_type,pinned
0071,1,1,M1,2026-11-09 12:25:00,2026-11-09 14:55:00,400,true
0071,2,1,B1,2026-11-09 14:55:00,2026-11-10 13:25:54,400,false
0073,2,1,B2,2026-11-20 06:00:00,2026-11-20 08:00:00,,false
""",
}


def settings_with(inputs=None, **settings):
    """Settings under which the snapshot's fixed `as_of` never goes stale."""
    return Settings(inputs={"stale_after_days": 0} | (inputs or {}), **settings)


def edited(table, old, new):
    assert old in CLEAN[table]
    return {table: CLEAN[table].replace(old, new, 1)}


def write(folder, **changes):
    """The clean snapshot, with other text or bytes for some files. None leaves one out."""
    folder.mkdir(parents=True, exist_ok=True)
    for table, content in (CLEAN | changes).items():
        if content is not None:
            (folder / f"{table}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def read(source, settings=None, with_notes=False, **options):
    settings = settings or settings_with()
    tables = extract(source, settings)
    tables |= validate(tables, settings, **options)
    return tables | {"results.findings": tables["results.findings"].filter(~IS_NOTE | with_notes)}


def found(tables):
    return tables["results.findings"].select("severity", "check_name", "table_name", "line", "column_name").rows()


def contents(tables):
    """The clean tables' rows, without the lines that they came from."""
    return {
        name: frame.drop("line", strict=False).rows()
        for name, frame in tables.items()
        if name.startswith(("clean.", "valid."))
    }
