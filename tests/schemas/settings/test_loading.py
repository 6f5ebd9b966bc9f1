import pytest
from wireplan.schemas.errors import InputError
from wireplan.schemas.settings import Settings
from wireplan.schemas.settings.loading import load_settings


@pytest.fixture
def config(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "plant.toml"
        path.write_text(text, encoding=encoding)
        return path

    return write


def refusal(*arguments):
    with pytest.raises(InputError) as raised:
        load_settings(*arguments)
    return str(raised.value)


def test_nothing_given_means_the_defaults():
    assert load_settings() == Settings()


def test_flags_win_over_variables_and_those_over_the_file(config, monkeypatch):
    file = config("seed = 1\nworkers = 1\nseconds = 1\n[weights]\nmoves = 1\nlate_hours = 1")
    for name in ("SEED", "WORKERS", "WEIGHTS__MOVES"):
        monkeypatch.setenv(f"WIREPLAN_{name}", "2")
    settings = load_settings(file, {"seed": "3", "workers": None})
    assert (settings.seed, settings.workers, settings.seconds) == (3, 2, 1)
    assert (settings.weights.moves, settings.weights.late_hours) == (2, 1)


def test_a_variable_may_name_the_file(config, monkeypatch):
    monkeypatch.setenv("WIREPLAN_CONFIG", str(config("overlap = true")))
    assert load_settings().overlap


def test_seconds_from_above_displace_iterations_from_below_but_not_from_beside(config, monkeypatch):
    assert load_settings(config("iterations = 5"), {"seconds": "2"}).iterations is None
    monkeypatch.setenv("WIREPLAN_ITERATIONS", "7")
    monkeypatch.setenv("WIREPLAN_SECONDS", "2")
    assert load_settings().iterations == 7


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_from_windows_are_read(config, encoding):
    assert load_settings(config('label = "Şubat"', encoding)).label == "Şubat"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("# overlap\n\noverlpa = true", 3, "Did you mean `overlap`?"),
        ("[wieghts]\nmoves = 1", 1, "Did you mean `weights`?"),
        ("[weights]\nmoves = 1\nlate = 2", 3, "Did you mean `late_hours`?"),
        ("[weights]\nfreeze_hours = 24", 2, "It belongs at the top"),
        ("moves = 5", 1, "It belongs under [weights]"),
        ("zzzz = 5", 1, "The choices are db, "),
        ('solver = "jiont"', 1, "Did you mean `joint`?"),
        ('seed = 1\noverlap = "perhaps"', 2, "write true or false"),
        ("freeze_hours = -1", 1, "greater than or equal to 0"),
        ("freeze_hours = true", 1, "write a number"),
        ("[weights]\nmoves = true", 2, "write a number"),
        ("buffer_hours = 1e16", 1, "the most that it may be is 100,000"),
        ("[weights]\nmoves = 1e308", 2, "the most that it may be is 1,000,000,000,000"),
        ("[sequential]\nw3 = 1e308", 2, "the most"),
        ("[period]\nmw1 = 1e308", 2, "the most"),
        ("[schedule]\nwait_minutes = 1e300", 2, "the most"),
        ("seconds = 1e300", 1, "the most"),
        (f"iterations = {2**63}", 1, "the most"),
        ("seconds = nan", 1, "finite"),
        ("weights = 3", 1, "under a [heading]"),
        ('[[shifts]]\nstart = "06:00"\n[[shifts]]\ndays = [\n  "mondey",\n]', 4, "Did you mean `mon`?"),
        ('[[shifts]]\n[[shifts]]\nmachine = "M1"\nlocation = "L1"', 2, "not both"),
        ('[notify]\nblock = "planning"', 2, "slack-webhook/planning"),
    ],
)
def test_a_fault_is_refused_with_its_line_and_a_remedy(config, text, line, words):
    file = config(text)
    message = refusal(file)
    assert message.startswith(f"{file}, line {line}: ")
    assert words in message
    assert "\n" not in message


def test_all_faults_are_told_at_once_each_where_it_was_written(config, monkeypatch):
    monkeypatch.setenv("WIREPLAN_WEIGHTS__MOVS", "1")
    message = refusal(config("seed = 1\nstrct = true"), {"freeze_hours": "soon"})
    places = {line.split(": ")[0].rsplit("/", 1)[-1] for line in message.splitlines()}
    assert places == {"plant.toml, line 2", "WIREPLAN_WEIGHTS__MOVS", "--freeze-hours"}


def test_a_file_that_is_missing_or_not_toml_is_refused(config, tmp_path):
    assert "Cannot read" in refusal(tmp_path / "absent.toml")
    assert "line 2" in refusal(config("seed = 1\nsolver = joint"))
    assert "Save it as UTF-8" in refusal(config('label = "Şubat"', "cp1254"))


def test_an_unseen_space_is_a_space_except_inside_quotes(config):
    settings = load_settings(config('label\u00a0=\u00a0"a\u00a0b"\n\u200b[weights]\n\u3000moves = 5\u202f\n'))
    assert (settings.label, settings.weights.moves) == ("a\u00a0b", 5)


@pytest.mark.parametrize(
    ("text", "words"),
    [("label = “May”", "left double quotation mark"), ("seed = –1", "en dash"), ("seconds = 1,5", "decimal mark")],
)
def test_a_character_that_toml_does_not_take_is_named(config, text, words):
    assert words in refusal(config(text))


def test_a_password_is_neither_echoed_nor_stored(monkeypatch):
    url = "postgresql://erp:hunter2@localhost/erp"
    monkeypatch.setenv("WIREPLAN_SCHEDULE__DATABASE", url)
    assert "hunter2" not in load_settings().model_dump_json()
    assert "hunter2" not in refusal(None, {"seed": url})
