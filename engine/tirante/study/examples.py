"""The built-in studies."""

from tirante.datafiles import Record, data_path, entry, titles
from tirante.hazard.curve import site
from tirante.hazard.long_term import Hazard
from tirante.hazard.shaking import StockPga, UniformPga
from tirante.notices import Notice
from tirante.stock.model import Stock
from tirante.stock.reading import read_stock
from tirante.study.model import Study
from tirante.study.synthetic import GENERATORS

_INDEX = "examples/index.csv"


def examples() -> dict[str, str]:
    """The name of each example, and its title."""
    return titles(_INDEX)


def about_example(name: str) -> Record:
    return entry(_INDEX, name, "example")[0]


def example(name: str = "piedmont") -> Study:
    about = about_example(name)
    generate = GENERATORS.get(about["name"])
    read = read_stock(generate() if generate else data_path(f"examples/{about['name']}.csv"))
    credit = (
        f"Synthetic data, shaped by {about['source']}: no row describes a real building."
        if generate
        else f"The buildings and residents are those of {about['source']}."
    )
    notices = (Notice(credit), *read.notices)
    stock = Stock(read.table, about["title"], notices, synthetic=about["synthetic"] == "yes")
    return Study(
        stock=stock,
        shaking=UniformPga(pga_g=float(about["pga_g"])) if about["pga_g"] else StockPga(),
        intensity=float(about["intensity"]),
        hazard=Hazard(source=site(about["site"])),
    )
