import pytest

import tirante
from mirror import mirror
from tirante.study.downloads import laquila_survey, national_grid


@pytest.fixture
def served(monkeypatch, tmp_path):
    files = {}
    with mirror(files) as address:
        monkeypatch.setenv("TIRANTE_MIRROR", address)
        monkeypatch.setenv("TIRANTE_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield files


def test_the_real_survey_runs_through_the_chain_and_is_fetched_once(served, shared):
    served.update({path.name: path.read_bytes() for path in (shared / "laquila2009").iterdir()})
    study = laquila_survey()
    results = tirante.Results(study)
    assert results.scenario.totals["expected"]["collapsed"] == pytest.approx(3010, rel=0.03)
    assert results.fit.table["median_g"][0] == pytest.approx(0.0889, rel=0.02)
    assert results.revise(model=results.fit.model, basis="horizon").ranking.table["rank"].max() == 4
    served.clear()
    assert laquila_survey().inputs == study.inputs


def test_a_failed_or_altered_download_says_so_and_keeps_nothing(served, shared, tmp_path):
    with pytest.raises(tirante.InputError, match=r"may be offline.*upload it"):
        national_grid()
    content = (shared / "ntc/spettri2008.csv").read_bytes()
    served["spettri2008.csv"] = content + b"\n"
    with pytest.raises(tirante.InputError, match="not the file expected"):
        national_grid()
    assert not list(tmp_path.iterdir())
    served["spettri2008.csv"] = content
    assert len(national_grid().nodes.array) == 10_751
