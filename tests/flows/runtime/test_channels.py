import pytest
from support.receivers import mail_receiver, webhook_receiver
from wireplan.flows.runtime.blocks import StoredBlock
from wireplan.flows.runtime.channels import check, send
from wireplan.schemas.errors import WireplanError
from wireplan.schemas.settings.notify import Notify

TOKEN = "T0ps3cret"


def send_to(kind, url, **fields):
    named = {"name": "planning"} if kind == "custom-webhook" else {}
    send(StoredBlock(kind, {"url": url, **named, **fields}), Notify(), "It failed", "Ölçü {{x}}")


@pytest.mark.parametrize("kind", ["webhook", "custom-webhook"])
def test_a_webhook_with_no_data_of_its_own_posts_the_message(kind):
    with webhook_receiver() as receiver:
        send_to(kind, f"http://127.0.0.1:{receiver.port}")
    assert [(each["subject"], each["body"]) for each in receiver.received] == [("It failed", "Ölçü {{x}}")]


# Slack's block takes any address that its library knows, and so fails here as it does at Slack or Teams.
@pytest.mark.parametrize(
    ("kind", "scheme"), [("webhook", "http"), ("custom-webhook", "http"), ("slack-webhook", "json")]
)
def test_a_refusal_and_a_dead_receiver_are_explained_without_the_secret(kind, scheme, free_port):
    with webhook_receiver() as receiver, pytest.raises(WireplanError, match="410") as refused:
        send_to(kind, f"{scheme}://127.0.0.1:{receiver.port}/gone/{TOKEN}?key={TOKEN}")
    with pytest.raises(WireplanError, match="Connect") as dead:
        send_to(kind, f"{scheme}://127.0.0.1:{free_port}/{TOKEN}")
    assert TOKEN not in f"{refused.value} {dead.value}"


def test_an_email_server_block_sends_to_the_recipients_of_the_settings():
    with mail_receiver() as mailbox:
        server = {
            "smtp_server": "127.0.0.1",
            "smtp_port": mailbox.port,
            "smtp_type": "INSECURE",
            "username": "p@w.test",
        }
        send(StoredBlock("email-server-credentials", server), Notify(email_to="a@w.test, b@w.test"), "Failed", "Ölçü")
    [mail] = mailbox.received
    assert (mail["To"], mail["Subject"], mail.get_content().strip()) == ("a@w.test, b@w.test", "Failed", "Ölçü")


@pytest.mark.parametrize(
    ("kind", "fields", "fault"),
    [
        ("secret", {"value": TOKEN}, "sends no messages"),
        ("not-installed", {}, "not installed"),
        ("email-server-credentials", {"password": TOKEN}, "email_to"),
        ("custom-webhook", {"name": "a", "url": "http://127.0.0.1", "json_data": {"a": 1}}, "has no {{body}}"),
        ("ms-teams-webhook", {"url": f"http://127.0.0.1/{TOKEN}"}, "Invalid Microsoft Teams Workflow URL"),
    ],
)
def test_a_block_that_cannot_work_is_found_before_the_first_alert(kind, fields, fault):
    with pytest.raises(WireplanError) as refused:
        check(StoredBlock(kind, fields), Notify())
    assert fault in str(refused.value)
    assert TOKEN not in str(refused.value)
