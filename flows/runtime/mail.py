"""Sends through Prefect's block for an email server. Its UI offers that block, but its sender is in another package."""

import re
import smtplib
import socket
import ssl
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from functools import partial
from typing import Any

from ...schemas.errors import WireplanError

_PORTS = {"SSL": 465, "STARTTLS": 587, "INSECURE": 25}
_SERVERS = {
    "aol": "smtp.aol.com",
    "att": "smtp.mail.att.net",
    "comcast": "smtp.comcast.net",
    "gmail": "smtp.gmail.com",
    "icloud": "smtp.mail.me.com",
    "outlook": "smtp-mail.outlook.com",
    "yahoo": "smtp.mail.yahoo.com",
}
"""The names that the block takes in place of a host."""
_SECONDS = 10


def recipients_in(text: str) -> list[str]:
    """Outlook lists them with semicolons. A name in quotes may hold either mark."""
    recipients = [each.strip() for each in re.findall(r'(?:"[^"]*"|[^,;\n])+', text) if each.strip()]
    if not any("@" in each for each in recipients):
        raise WireplanError("an email needs a recipient. Set [notify] email_to.")
    return recipients


def send_mail(server: dict[str, Any], recipients: list[str], subject: str, body: str) -> None:
    kind = str(server.get("smtp_type") or "SSL").upper()
    usual_port, host = _PORTS.get(kind) or int(kind), server.get("smtp_server") or "gmail"
    user, tls = server.get("username") or "", ssl.create_default_context()
    message = EmailMessage()
    message["From"] = user if "@" in user else f"wireplan@{socket.getfqdn()}"
    message["To"], message["Subject"] = ", ".join(recipients), subject
    message["Date"], message["Message-ID"] = formatdate(localtime=True), make_msgid()
    message.set_content(body)
    connect = partial(smtplib.SMTP_SSL, context=tls) if usual_port == _PORTS["SSL"] else smtplib.SMTP
    with connect(_SERVERS.get(host.lower(), host), server.get("smtp_port") or usual_port, timeout=_SECONDS) as smtp:
        if usual_port == _PORTS["STARTTLS"]:
            smtp.starttls(context=tls)
        if server.get("password") and usual_port != _PORTS["INSECURE"]:
            smtp.login(user, server["password"])
        try:
            refused, others = smtp.send_message(message), "The others have the message. "
        except smtplib.SMTPRecipientsRefused as error:
            refused, others = error.recipients, ""
    if refused:
        answers = (f"{name} ({code} {words.decode(errors='replace')})" for name, (code, words) in refused.items())
        raise WireplanError(f"the server refused {', '.join(answers)}. {others}Check [notify] email_to.")
