from pathlib import Path

from wireplan.schemas.settings import Settings


def test_a_tilde_is_the_home_folder_in_every_path():
    settings = Settings(db="~/plans.duckdb", out=Path("~"), schedule={"inbox": "~/in"}, delivery={"folder": "a/~"})
    paths = settings.db, settings.out, settings.schedule.inbox, settings.delivery.folder
    assert paths == (Path.home() / "plans.duckdb", Path.home(), Path.home() / "in", Path("a/~"))
