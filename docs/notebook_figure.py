"""Runs a notebook as far as its sheet, and keeps that. usage: notebook_figure.py NOTEBOOK PICTURE"""
import json
import sys
from pathlib import Path

names: dict[str, object] = {"picture": sys.argv[2]}
for cell in json.loads(Path(sys.argv[1]).read_text())["cells"]:
    code = "".join(cell["source"]) if cell["cell_type"] == "code" else ""
    exec(code.replace(".sheet(", ".sheet(picture, "), names)
    if ".sheet(" in code:
        break
