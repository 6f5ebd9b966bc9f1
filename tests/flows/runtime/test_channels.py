from unittest import mock

import pytest
from support.receivers import mail_receiver, webhook_receiver
from wireplan.flows.runtime import channels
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


@pytest.mark.parametrize(
    ("kind", "scheme"), [("webhook", "http"), ("custom-webhook", "http"), ("slack-webhook", "json")]
)
def test_a_receiver_that_answers_a_byte_at_a_time_is_given_up(kind, scheme, monkeypatch):
    monkeypatch.setattr(channels, "SEND_SECONDS", 0.3)
    with webhook_receiver() as receiver, pytest.raises(WireplanError, match="had not finished answering"):
        send_to(kind, f"{scheme}://127.0.0.1:{receiver.port}/slow")


def test_a_webhook_goes_through_the_proxy(free_port, monkeypatch):
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    with webhook_receiver() as proxy:
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{proxy.port}")
        send_to("webhook", f"http://127.0.0.1:{free_port}")
        with pytest.raises(WireplanError, match="private"):
            send_to("webhook", f"http://127.0.0.1:{free_port}", allow_private_urls=False)
    assert len(proxy.received) == 1


def mail_to(recipients, **server):
    server = {"smtp_server": "127.0.0.1", "smtp_type": "INSECURE", "username": "p@w.test"} | server
    send(StoredBlock("email-server-credentials", server), Notify(email_to=recipients), "Failed", "Ölçü")


def test_an_email_server_block_sends_to_the_recipients_of_the_settings():
    with mail_receiver() as mailbox:
        mail_to('a@w.test, b@w.test; "Ay; Can" <c@w.test>;', smtp_port=mailbox.port)
    [mail] = mailbox.received
    assert [address.addr_spec for address in mail["To"].addresses] == ["a@w.test", "b@w.test", "c@w.test"]
    assert (mail["Subject"], mail.get_content().strip()) == ("Failed", "Ölçü")


@pytest.mark.parametrize(("recipients", "sent"), [("a@w.test, gone@w.test", 1), ("gone@w.test", 0)])
def test_a_refused_recipient_is_named(recipients, sent):
    with mail_receiver() as mailbox, pytest.raises(WireplanError, match=r"refused gone@w.test \(550 no such user"):
        mail_to(recipients, smtp_port=mailbox.port)
    assert len(mailbox.received) == sent


def test_a_server_may_be_given_by_its_name_in_the_block():
    with mock.patch("smtplib.SMTP_SSL") as connect:
        connect.return_value.__enter__.return_value.send_message.return_value = {}
        mail_to("a@w.test", smtp_server="GMAIL", smtp_type="SSL")
    assert connect.call_args.args == ("smtp.gmail.com", 465)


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
