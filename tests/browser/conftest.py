import os

import pytest

from driving import Visitor, chromium, chromium_path, serving
from mirror import mirror


@pytest.fixture(scope="session")
def browser():
    if not chromium_path():
        pytest.skip("Chromium is not installed")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """Its downloads go to a local server that has nothing, and its temporary files to `tmp`."""
    folder = tmp_path_factory.mktemp("server")
    (folder / "tmp").mkdir()
    with mirror({}) as offline:
        own = {
            "TIRANTE_MIRROR": offline,
            "TIRANTE_CACHE": str(folder / "cache"),
            "TMPDIR": str(folder / "tmp"),
        }
        with serving(
            folder / "server.log", environment=os.environ | own | {"no_proxy": "127.0.0.1"}
        ) as address:
            yield address, folder / "server.log"


@pytest.fixture
def visitor(browser, server):
    """Every test also shows that the pages ask nothing of the internet and raise nothing."""
    address, log = server
    logged = len(log.read_text())
    tab = Visitor(browser, address, cached=True)
    yield tab
    tab.page.close()
    assert tab.outside_requests == []
    assert "Traceback" not in log.read_text()[logged:]


@pytest.fixture
def file(tmp_path):
    def write(content, name="town.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write
