"""The validation cases are calculated on request. Each module here provides `cases()` for one subject."""

import pkgutil
from importlib import import_module

from analysis.validation.case import Case


def all_cases() -> list[Case]:
    """Calculate and return the validation cases of every module in this package."""
    names = (module.name for module in pkgutil.iter_modules(__path__) if module.name != "case")
    return [case for name in names for case in import_module(f"{__name__}.{name}").cases()]
