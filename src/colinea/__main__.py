"""`python -m colinea`."""

import sys

from colinea.cli import main

sys.exit(main())
