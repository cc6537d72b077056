"""Writes GeoClaw's .data files into the working folder. It runs in Clawpack's own environment.

Its input is a JSON object of settings, such as {"clawdata.tfinal": 20}.
"""

import json
import sys

from clawpack.clawutil.data import ClawRunData

settings = json.load(sys.stdin)
data = ClawRunData("geoclaw", len(settings["clawdata.num_cells"]))
for name, value in settings.items():
    group, attribute = name.split(".")
    setattr(getattr(data, group), attribute, value)
data.write()
