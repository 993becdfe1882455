import os

import pytest

from driving import Visitor, chromium, chromium_path, serving
from mirror import mirror

# With no graphics card, each map takes seconds to draw.
_NO_WEBGL = """{
    const context = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...more) {
        return kind.startsWith("webgl") ? null : context.call(this, kind, ...more);
    };
}"""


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
def visitor(browser, server, request):
    """Every test also shows that the pages ask nothing of the internet and raise nothing."""
    address, log = server
    logged = len(log.read_text())
    tab = Visitor(browser, address, cached=True)
    if not request.node.get_closest_marker("maps"):
        tab.page.add_init_script(_NO_WEBGL)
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
