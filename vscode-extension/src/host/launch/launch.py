"""Run the lexls that lies beside this file. An isolated Python does not look here by itself."""

import os
import runpy
import sys

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
runpy.run_module("lexls", run_name="__main__")
