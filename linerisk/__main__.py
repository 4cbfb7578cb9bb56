import sys

from linerisk.cli import main

sys.exit(main())
