"""Who may use a board, and what a bad request gets. All requests go to the test's own board, on loopback."""

import shutil

import httpx
import pytest
from wireplan.flows.board.routes import board_app

MOVE = {"edit": {"verb": "move", "order_id": "A", "machine_id": "M1", "after": "B"}}
ROUTES = [(min(route.methods), route.path) for route in board_app(None).routes]


@pytest.fixture(scope="module")
def tab(planned_folder, tmp_path_factory):
    path = shutil.copytree(planned_folder.path, tmp_path_factory.mktemp("guard"), dirs_exist_ok=True)
    with type(planned_folder)(path).board() as tab:
        before = tab.view()
        yield tab
        assert tab.view() == before


@pytest.mark.parametrize("query", ["", "?key=", "?key=wrong", "?key=%C5%81"])
def test_no_route_answers_without_the_key(tab, query):
    with httpx.Client(base_url=tab.base_url, trust_env=False) as stranger:
        answers = [stranger.request(method, path + query, json=MOVE) for method, path in [*ROUTES, ("GET", "/x")]]

    assert len(answers) > 15
    assert {answer.status_code for answer in answers} == {403}
    assert not stranger.cookies


def test_the_key_becomes_a_cookie_that_no_script_or_other_site_gets(tab):
    answer = tab.get(tab.address)

    assert answer.headers["set-cookie"].endswith("; HttpOnly; SameSite=Strict; Path=/")
    assert "script-src 'self';" in answer.headers["content-security-policy"]


def test_it_answers_only_under_its_own_host_name(tab):
    port = tab.address.port

    assert tab.get(tab.address, headers={"host": f"localhost:{port}"}).status_code == 200
    for host in (f"other.example:{port}", "127.0.0.1", f"127.0.0.1:{port}.example", ""):
        assert tab.get(tab.address, headers={"host": host}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"origin": "http://other.example"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
        {"sec-fetch-site": "same-site"},
    ],
)
def test_another_origin_changes_nothing(tab, headers):
    assert {tab.post(path, json=MOVE, headers=headers).status_code for way, path in ROUTES if way == "POST"} == {403}


@pytest.mark.parametrize(
    ("path", "body", "words"),
    [
        ("edit", "{", "not JSON"),
        ("edit", "[]", "JSON object"),
        ("edit", '{"edit": "' + "x" * 70_000 + '"}', "over 64,000 bytes"),
        ("edit", "{}", "`edit` is missing"),
        ("edit", '{"edit": {"verb": "melt"}}', "one of due"),
        ("edit", '{"edit": {"verb": "plan", "operations": []}}', "makes its own plans"),
        ("edit", '{"edit": {"verb": "hold", "order_id": "Z"}}', "no order `Z`"),
        ("edit", '{"edit": {"verb": "split", "order_id": "C", "value": 0}}', "`value` cannot be 0"),
        ("edit", '{"edit": {"verb": "priority", "order_id": "C", "value": NaN}}', "not JSON"),
        ("edit", '{"edit": {"verb": "due", "order_id": "C", "value": "9026-01-01"}}', "Check the year"),
        ("edit", '{"edit": {"verb": "stop", "machine_id": "M9"}}', "M9"),
        ("edit", '{"edit": {"verb": "overtime", "start": "2026-11-10", "end": "2026-11-11", "machine": "X"}}', "X"),
        ("edit", '{"edit": {"verb": "move", "order_id": "A", "machine_id": "M2"}}', "M2 cannot take it"),
        ("edit", '{"edit": {"verb": "move", "order_id": "A", "machine_id": "M1", "after": "L"}}', "does not run on M1"),
        ("edit", '{"edit": {"verb": "move", "order_id": "A", "machine_id": "B1", "lot": 7}}', "no such operation"),
        ("preview", '{"edit": {"verb": "hold", "order_id": "A"}}', "Only a `move`"),
        ("quote", '{"edit": {"verb": "new_order", "order_id": "A", "like": "B"}}', "an order `A` already"),
        ("go", '{"done": 5, "revision": 1}', "no step 5"),
        ("improve", '{"seconds": -1}', "`seconds` cannot be -1"),
        ("release", '{"by": " ", "reason": "x", "revision": 1}', "`by` cannot be"),
    ],
    ids=lambda value: value[:60],
)
def test_a_bad_request_gets_a_clear_error(tab, path, body, words):
    answer = tab.post(path, content=body, headers={"content-type": "application/json"})

    assert answer.status_code == 400
    assert words in answer.json()["error"]


def test_a_form_of_another_page_is_no_request(tab):
    assert "application/json" in tab.post("edit", data={"edit": "hold"}).json()["error"]
