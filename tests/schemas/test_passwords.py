from pathlib import Path

import pytest
from pydantic import ValidationError
from wireplan.schemas.passwords import is_database, masked, without_password
from wireplan.schemas.settings import Settings

SHOWN = {
    "hana://erp:p@s?s/w:d@sap:30015": "hana://erp:***@sap:30015",
    '"postgresql://erp:hunter2@db/erp"': "postgresql://erp:***@db/erp",
    " 'postgresql://erp:hunter2@db/erp'\r": "postgresql://erp:***@db/erp",
    "URL=postgresql://erp:hunter2@db/erp": "URL=postgresql://erp:***@db/erp",
    "postgresql://erp:hunter2": "postgresql://erp:***",
    "postgresql:/erp:hunter2@db/erp": "postgresql:***@db/erp",
    "erp:hunter2@db/erp": "erp:***@db/erp",
    "erp/hunter2@db:1521/erp": "erp/***@db:1521/erp",
    "postgresql://erp@db/erp?password=a;b=c&sslmode=require": "postgresql://erp@db/erp?password=***&sslmode=require",
    "postgresql://db:5432/erp?password=hun@ter2": "postgresql://db:***",
    "mssql+pyodbc:///?odbc_connect=UID%3Derp%3BPWD+%3D+pw": "mssql+pyodbc:///?odbc_connect=UID%3Derp%3BPWD+%3D+***",
    "mssql+pyodbc:///?odbc_connect=PWD = hunter2;DSN=a": "mssql+pyodbc:///?odbc_connect=PWD = ***;DSN=a",
    "Driver={SQL Server};PWD={hun;ter=}}2};UID=erp": "Driver={SQL Server};PWD=***;UID=erp",
    "jdbc:sqlserver://db:1433;user=erp;password=hunter2": "jdbc:sqlserver://db:1433;user=erp;password=***",
    "host=db password='hun ter2' dbname=erp": "host=db password=***",
    "host=db dbname=erp": "host=db dbname=erp",
    "postgresql://db:5432/erp": "postgresql://db:5432/erp",
}


@pytest.mark.parametrize(("source", "shown"), SHOWN.items())
def test_a_connection_string_is_known_and_shown_without_its_password(source, shown):
    assert (is_database(source), without_password(source)) == (True, shown)


@pytest.mark.parametrize("path", ["exports/a:b@c", r"C:\a@b", "C://exports", "exports/week@plant", "user=erp/week=45"])
def test_a_path_is_left_as_it_is(path):
    assert (is_database(path), without_password(path)) == (False, path)


def test_a_folder_that_exists_is_a_path_whatever_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("host=erp").mkdir()
    assert not is_database("host=erp")


def test_a_message_keeps_all_but_the_passwords():
    message = "No file 'postgresql:/erp:hunter2@db', nor PWD={a b};UID=erp. Mail it@plant."
    assert masked(message) == "No file 'postgresql:/erp:***@db', nor PWD=***;UID=erp. Mail it@plant."


@pytest.mark.parametrize("source", ["postgresql://erp:hunter2@db/erp", "DSN=erp;PWD=hunter2"])
@pytest.mark.parametrize(
    "setting", [lambda x: {"db": x}, lambda x: {"out": Path(x)}, lambda x: {"delivery": {"folder": x}}]
)
def test_no_connection_string_becomes_a_folder(setting, source):
    with pytest.raises(ValidationError, match="write a path") as refusal:
        Settings(**setting(source))
    assert "hunter2" not in str(refusal.value)


def test_the_stored_settings_hold_no_password():
    query = "select * from dblink('host=sap password=hunter2', 'table orders')"
    settings = Settings(inputs={"tables": {"orders": {"query": query}}}, delivery={"database": "hana://a:hunter2@b"})
    assert "hunter2" not in settings.model_dump_json()
    assert Settings.model_validate(settings.model_dump()) == settings
