"""`./run bench [name...]` prints a Markdown table of what each benchmark measured."""

import logging
import os
import pkgutil
import sys
import tempfile
from importlib import import_module

import benchmarks

logging.disable(logging.WARNING)
available = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
names = sys.argv[1:] or [name for name in available if name not in ("__main__", "measure")]
missed = False
with tempfile.TemporaryDirectory() as data_folder:
    os.environ["LINERISK_DATA"] = data_folder
    for name in names:
        print(f"\n## {name}\n\n| Measure | Result | Goal | |\n|---|---|---|---|")
        for row in import_module(f"benchmarks.{name}").run():
            missed |= not row.met
            print(f"| {row.what} | {row.result} | {row.goal} | {'' if row.met else 'missed'} |", flush=True)
sys.exit(missed)
