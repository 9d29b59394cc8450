"""Running programs, comparing their pictures, and reporting figures against targets."""
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parent.parent
BUILD = Path(sys.argv[1]).resolve()
FLAGS = Path("/proc/cpuinfo").read_text().split()
# The targets are for AVX2. A processor without it is measured at its best.
SIMD = "avx2" if "avx2" in FLAGS else "auto"
missed: list[str] = []


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def run(*command: object) -> Usage:
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=log, stderr=log)
        _, status, used = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    if status != 0:
        sys.exit(f"{command[0]} failed:\n{output}")
    return Usage(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024 / 1e6, output)


def render(scene: object, *options: object, out: str = "ours.exr", threads: int = 2, simd: str = SIMD,
           program: Path = BUILD / "beltrace") -> tuple[Usage, Any]:
    usage = run(program, "render", scene, "-o", out, "--threads", threads, "--simd", simd, "--stats", "stats.json", "-q", *options)
    return usage, json.loads(Path("stats.json").read_text())


def report(what: str, value: float, detail: str, at_least: float = -math.inf, at_most: float = math.inf) -> None:
    target = f">= {at_least:g}" if at_least > -math.inf else f"<= {at_most:g}" if at_most < math.inf else ""
    met = at_least <= value <= at_most
    print(f"{what:<52}{value:>9.4g}  {target:<8}{'' if met else 'MISSED':<7}{detail}", flush=True)
    if not met:
        missed.append(what)


def mean_of(*expression: object) -> float:
    """The mean of the first channel of an oiiotool expression."""
    output = run("oiiotool", *expression, "--mulc", 1e6, "--printstats").output
    return float(output.split("Stats Avg:")[1].split()[0]) / 1e6


def green(path: str) -> list[str]:
    return [path, "--ch", "G"]


def rms_difference(a: str, b: str) -> float:
    return math.sqrt(mean_of(*green(a), *green(b), "--absdiff", "--powc", 2))
