"""Run the lexls that lies beside this file. An isolated Python does not look here by itself."""

import os
import sys

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

# The server's worker process imports this file again, under another name.
if __name__ == "__main__":
    from lexls.cli.main import run

    run()
