"""Usage: python -m test_benches.mutation STATION COUNT"""

import json
import sys
from pathlib import Path

from runtime.errors import InputError
from test_benches.mutation import measure

if __name__ == "__main__":
    if len(sys.argv) != 3 or not sys.argv[2].isdecimal():
        sys.exit(__doc__)
    try:
        figures = measure(Path(sys.argv[1]), int(sys.argv[2]))
    except (InputError, ValueError) as error:
        sys.exit(str(error))
    print(json.dumps(figures, ensure_ascii=False, indent=2))
    sys.exit(bool(figures["unexplained"]))
