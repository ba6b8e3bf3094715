"""`python -m zerocert_check`."""

import sys

from .command import main

sys.exit(main())
