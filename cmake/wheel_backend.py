"""How pip builds the Python package: CMake makes the files, and this packs them, as PEP 517 and PEP 427 say.

Debian 12 packages no backend for CMake, and one from an index would not build where there is no network.
"""
import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
VERSION = re.findall(r"project\(beltrace VERSION ([\d.]+)", (SOURCE / "CMakeLists.txt").read_text())[0]
NAME = f"beltrace-{VERSION}"
METADATA = f"""Metadata-Version: 2.1
Name: beltrace
Version: {VERSION}
Summary: A ray tracer for deformed implicit surfaces
License: MIT
Requires-Python: >=3.10
Requires-Dist: numpy
Description-Content-Type: text/markdown

{(SOURCE / "README.md").read_text(encoding="utf-8")}"""


def cmake(*words: object) -> None:
    try:
        subprocess.run(["cmake", *map(str, words)], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{error}\nbeltrace needs a C++ compiler, CMake and its libraries' headers, and those of Python and pybind11. "
                 "On Debian, `./run needs` in a checkout installs them.")


def pack(folder: Path, wheel: Path) -> None:
    record = f"{NAME}.dist-info/RECORD"
    lines = []
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in sorted(path for path in folder.rglob("*") if path.is_file()):
            name, contents = file.relative_to(folder).as_posix(), file.read_bytes()
            archive.write(file, name)
            digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).decode().rstrip("=")
            lines.append(f"{name},sha256={digest},{len(contents)}\n")
        archive.writestr(record, "".join(lines) + f"{record},,\n")


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None) -> str:
    """The setting `build-dir` names a build to go on with, in place of a fresh one."""
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    with tempfile.TemporaryDirectory() as scratch:
        build, files = (config_settings or {}).get("build-dir", Path(scratch, "build")), Path(scratch, "files")
        cmake("-S", SOURCE, "-B", build, f"-DPython_EXECUTABLE={sys.executable}", "--log-level=WARNING")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", len(os.sched_getaffinity(0)))
        cmake("--build", build, "--parallel", jobs, "--target", "beltrace_python", "beltrace_cli")
        cmake("--install", build, "--component", "wheel", "--strip", "--prefix", files)
        about = files / f"{NAME}.dist-info"
        about.mkdir()
        (about / "METADATA").write_text(METADATA, encoding="utf-8")
        (about / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: beltrace\nRoot-Is-Purelib: false\nTag: {tag}\n")
        (about / "LICENSE").write_bytes((SOURCE / "LICENSE").read_bytes())
        pack(files, Path(wheel_directory, f"{NAME}-{tag}.whl"))
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive, tempfile.NamedTemporaryFile() as about:
        for name in "CMakeLists.txt LICENSE README.md cmake docs examples include pyproject.toml renderer run scenes tests".split():
            archive.add(SOURCE / name, f"{NAME}/{name}", filter=lambda entry: None if "__pycache__" in entry.name else entry)
        Path(about.name).write_text(METADATA, encoding="utf-8")
        archive.add(about.name, f"{NAME}/PKG-INFO")
    return f"{NAME}.tar.gz"
