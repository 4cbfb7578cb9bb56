"""Published cases, computed live. Each module here offers `cases()` for one study."""

import pkgutil
from importlib import import_module

from analysis.validation.case import Case


def all_cases() -> list[Case]:
    names = (module.name for module in pkgutil.iter_modules(__path__) if module.name != "case")
    return [case for name in names for case in import_module(f"{__name__}.{name}").cases()]
