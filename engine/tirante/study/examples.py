"""The built-in studies."""

from tirante.datafiles import Record, data_path, entry, titles
from tirante.hazard.shaking import UniformPga
from tirante.notices import Notice
from tirante.stock.model import Stock
from tirante.stock.reading import read_stock
from tirante.study.model import Study

_INDEX = "examples/index.csv"


def examples() -> dict[str, str]:
    """The name of each example, and its title."""
    return titles(_INDEX)


def about_example(name: str) -> Record:
    return entry(_INDEX, name, "example")[0]


def example(name: str = "piedmont") -> Study:
    about = about_example(name)
    read = read_stock(data_path(f"examples/{about['name']}.csv"))
    credit = Notice(f"The buildings and residents are those of {about['source']}.")
    stock = Stock(
        read.table, about["title"], (credit, *read.notices), synthetic=about["synthetic"] == "yes"
    )
    return Study(stock=stock, shaking=UniformPga(pga_g=float(about["pga_g"])))
