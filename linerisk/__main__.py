"""Run the `linerisk` command as `python -m linerisk`."""

import sys

from linerisk.cli import main

sys.exit(main())
