"""The notebook, the manual's page and the docstrings do what they say."""
import base64
import doctest
import inspect
import json
import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

import beltrace

SOURCE = Path(__file__).parents[2]


def test_the_notebook_shows_a_picture_a_figure_and_a_film(monkeypatch, sh):
    # Debian's own kernel would be its own Python.
    kernel = Path("jupyter/kernels/here/kernel.json")
    kernel.parent.mkdir(parents=True)
    kernel.write_text(json.dumps({"argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
                                  "display_name": "here", "language": "python"}))
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(Path("jupyter").absolute()))
    notebook = nbformat.read(SOURCE / "examples/tumbling.ipynb", 4)
    [parameters] = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    parameters.source += "\nsamples, film_frames, film_size, figure_dpi = 1, '1-145x36', (96, 48), 40"
    NotebookClient(notebook, kernel_name="here", timeout=300).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    text = "".join(output.get("text", "") for output in outputs)
    assert float(re.search(r"drifts by (\S+)", text)[1]) < 1e-8 and "(400, 800, 4)" in text and "Warning" not in text
    picture, figure, film = (output.data for output in outputs if "data" in output)
    assert [int.from_bytes(base64.b64decode(shown["image/png"])[16:20], "big") for shown in (picture, figure)] == [800, 268]
    Path("a.mp4").write_bytes(base64.b64decode(re.search(r'base64,(.*?)"', film["text/html"])[1]))
    assert sh("ffprobe -v error -count_frames -show_entries stream=nb_read_frames -of csv=p=0 a.mp4").strip() == "5"


def test_the_manuals_examples_run():
    blocks = re.findall(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    for block in blocks:
        exec(block, names)
    assert len(blocks) >= 4 and Path("spin.mp4").exists()


def test_all_that_is_public_has_a_docstring_and_types(sh):
    assert doctest.testmod(beltrace) == (0, 4)
    for name in beltrace.__all__:
        thing = getattr(beltrace, name)
        members = [member for key, member in vars(thing).items() if not key.startswith("_")]
        assert all(member.__doc__ for member in [thing, *members] if callable(member) or inspect.isdatadescriptor(member)), name
    assert {"py.typed", "_core.pyi"} <= {file.name for file in Path(beltrace.__file__).parent.iterdir()}
    assert beltrace.__version__ in sh("beltrace --version")
