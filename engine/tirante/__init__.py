"""From a town's buildings to seismic damage, loss and a ranked mitigation plan.

    stock = tirante.read_stock("town.csv")
    results = tirante.Results(tirante.Study(stock=stock, shaking=tirante.UniformPga(pga_g=0.155)))
    results.scenario.totals, results.ranking.table, results.notices

The names here are the public API. They load on first use, so that commands start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tirante.decision.ahp import Comparisons as Comparisons
    from tirante.decision.matrix_files import read_comparisons as read_comparisons
    from tirante.decision.plans import Move as Move
    from tirante.decision.plans import Plan as Plan
    from tirante.decision.plans import published_plans as published_plans
    from tirante.decision.priorities import Priorities as Priorities
    from tirante.errors import InputError as InputError
    from tirante.files.options import ReadOptions as ReadOptions
    from tirante.files.sources import Upload as Upload
    from tirante.hazard.curve import HazardCurve as HazardCurve
    from tirante.hazard.curve import read_hazard as read_hazard
    from tirante.hazard.curve import sites as sites
    from tirante.hazard.shaking import SiteHazard as SiteHazard
    from tirante.hazard.shaking import StockPga as StockPga
    from tirante.hazard.shaking import UniformPga as UniformPga
    from tirante.inference.calibration import CalibrationOptions as CalibrationOptions
    from tirante.inference.calibration import calibrate as calibrate
    from tirante.notices import Notice as Notice
    from tirante.risk.settings import Settings as Settings
    from tirante.risk.settings import parameters as parameters
    from tirante.stock.model import Stock as Stock
    from tirante.stock.options import StockOptions as StockOptions
    from tirante.stock.reading import read_stock as read_stock
    from tirante.study.examples import example as example
    from tirante.study.examples import examples as examples
    from tirante.study.model import Study as Study
    from tirante.study.results import Results as Results
    from tirante.vulnerability.catalogue import method as method
    from tirante.vulnerability.catalogue import methods as methods
    from tirante.vulnerability.catalogue import models as models
    from tirante.vulnerability.fragility import FragilityModel as FragilityModel
    from tirante.vulnerability.fragility_files import read_fragility as read_fragility
    from tirante.vulnerability.index.law import DamageLaw as DamageLaw
    from tirante.vulnerability.index.method_files import read_method as read_method
    from tirante.vulnerability.index.model import IndexMethod as IndexMethod
    from tirante.vulnerability.index.teams import check_teams as check_teams
    from tirante.vulnerability.protocol import Rating as Rating
    from tirante.vulnerability.protocol import VulnerabilityModel as VulnerabilityModel

_NAMES = {
    "decision.ahp": ("Comparisons",),
    "decision.matrix_files": ("read_comparisons",),
    "decision.plans": ("Move", "Plan", "published_plans"),
    "decision.priorities": ("Priorities",),
    "errors": ("InputError",),
    "files.options": ("ReadOptions",),
    "files.sources": ("Upload",),
    "hazard.curve": ("HazardCurve", "read_hazard", "sites"),
    "hazard.shaking": ("SiteHazard", "StockPga", "UniformPga"),
    "inference.calibration": ("CalibrationOptions", "calibrate"),
    "notices": ("Notice",),
    "risk.settings": ("Settings", "parameters"),
    "stock.model": ("Stock",),
    "stock.options": ("StockOptions",),
    "stock.reading": ("read_stock",),
    "study.examples": ("example", "examples"),
    "study.model": ("Study",),
    "study.results": ("Results",),
    "vulnerability.catalogue": ("method", "methods", "models"),
    "vulnerability.index.law": ("DamageLaw",),
    "vulnerability.index.method_files": ("read_method",),
    "vulnerability.index.model": ("IndexMethod",),
    "vulnerability.index.teams": ("check_teams",),
    "vulnerability.fragility": ("FragilityModel",),
    "vulnerability.fragility_files": ("read_fragility",),
    "vulnerability.protocol": ("Rating", "VulnerabilityModel"),
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_MODULES)

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'tirante' has no attribute {name!r}")
        return getattr(import_module(f"tirante.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
