import pytest

from driving import Visitor, chromium, chromium_path, serving


@pytest.fixture(scope="session")
def browser():
    if not chromium_path():
        pytest.skip("Chromium is not installed")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "server.log"
    with serving(log) as address:
        yield address, log


@pytest.fixture
def visitor(browser, server):
    """Every test also shows that the pages ask nothing of the internet and raise nothing."""
    address, log = server
    logged = len(log.read_text())
    tab = Visitor(browser, address)
    yield tab
    tab.context.close()
    assert tab.outside_requests == []
    assert "Traceback" not in log.read_text()[logged:]


@pytest.fixture
def file(tmp_path):
    def write(content, name="town.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write
