import os
import urllib.request

import prefect
from prefect.settings import get_current_settings
from wireplan.flows.runtime.server_process import ui_folder
from wireplan.flows.runtime.session import bypass_proxy


def test_the_systems_proxy_is_kept_for_all_but_loopback(monkeypatch):
    system = {"https": "http://proxy.test:8080"}
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(urllib.request, "getproxies", lambda: urllib.request.getproxies_environment() or dict(system))
    bypass_proxy()
    bypass_proxy()
    assert urllib.request.getproxies() == system | {"no": "127.0.0.1,localhost"}


def test_the_ui_goes_to_prefects_home_if_its_package_cannot_be_written_to(monkeypatch, tmp_path):
    monkeypatch.setattr(prefect, "__ui_static_subpath__", tmp_path / "ui_build")
    assert ui_folder() == {}
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert list(ui_folder().values()) == [str(get_current_settings().home / "ui")]
