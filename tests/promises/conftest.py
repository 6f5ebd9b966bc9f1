import pytest
from promises.usage import HERE


@pytest.fixture(params=sorted((HERE / "releases").iterdir()), ids=lambda release: release.name)
def release(request, tmp_path, monkeypatch):
    """The folder with what a release recorded, which never changes. The test runs in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return request.param
