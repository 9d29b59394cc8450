"""What many curves cost to build."""
from pathlib import Path

import numpy as np

from measure import render, report


def streamlines() -> None:
    """10,000 of 200 points, in the Arnold-Beltrami-Childress flow, as a whole process with a picture too small to count."""
    points = [np.random.default_rng(1).uniform(0, 2 * np.pi, (10_000, 3))]
    while len(points) < 200:
        x, y, z = points[-1].T
        velocity = [1.7 * np.sin(z) + np.cos(y), 1.4 * np.sin(x) + 1.7 * np.cos(z), np.sin(y) + 1.4 * np.cos(x)]
        points.append(points[-1] + 0.03 * np.column_stack(velocity))
    np.save("lines.npy", np.stack(points, axis=1))
    Path("lines.yaml").write_text("objects: {type: tube, radius: 0.01, path: {type: points, points: {array: lines.npy}}}")
    usage = min(render("lines.yaml", "--size", "16x12", "--samples", 1)[0] for _ in range(3))
    report("seconds for 10,000 streamlines of 200 points", usage.seconds, "", at_most=3)
    report("  and megabytes", usage.megabytes, "", at_most=1000)
