"""The Python package's figures, as one line of JSON for bench.py. It runs with the wheel's files on its path."""
import json
import os
import signal
import sys
import threading
import time

import numpy as np

import beltrace


def seconds(work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def camera_rays(scene):
    """A million, in rows, over what `rays.cpp` sees."""
    camera = scene.to_dict()["camera"]
    position = np.array(camera["position"], float)
    ahead = camera["look_at"] - position
    ahead /= np.linalg.norm(ahead)
    right = np.cross(ahead, camera.get("up", [0, 1, 0]))
    right /= np.linalg.norm(right)
    across = np.linspace(-1, 1, 1000) * np.tan(np.radians(camera["fov"] / 2))
    directions = (ahead + across[None, :, None] * right + across[:, None, None] * np.cross(right, ahead)).reshape(-1, 3)
    return np.tile(position, (len(directions), 1)), directions


def wait_after_ctrl_c(scene) -> float:
    threading.Timer(2, os.kill, (os.getpid(), signal.SIGINT)).start()
    start = time.perf_counter()
    try:
        scene.render(size=(3840, 2160), samples=4096, denoise=True)
    except KeyboardInterrupt:
        scene.inspect()
    return time.perf_counter() - start - 2


belts = beltrace.Scene.load(sys.argv[1])
rays = camera_rays(belts)
times = np.linspace(0, 100, 100_000)
turns = np.column_stack([np.cos(times), np.sin(times), 0 * times, 0 * times])
x, y = (side.ravel() for side in np.meshgrid(*[np.linspace(0, 1, 708)] * 2))
corners = np.arange(708**2).reshape(708, 708)[:-1, :-1].reshape(-1, 1)
mesh = {"type": "mesh", "vertices": np.column_stack([x, y, x * y]), "faces": corners + [0, 1, 709, 708]}
start = time.perf_counter()
sheet = beltrace.Scene({"objects": [mesh]})
print(json.dumps({
    "mesh": time.perf_counter() - start,
    "mrays": 1 / min(seconds(lambda: belts.cast(*rays)) for _ in range(5)),
    "first": seconds(lambda: sheet.cast([0.5, 0.5, 5], [0, 0, -1])),
    "again": seconds(lambda: sheet.cast([0.4, 0.4, 5], [0, 0, -1])),
    "keys": seconds(lambda: beltrace.Scene({"objects": [{"type": "box", "rotate": {"keys": {"times": times, "wxyz": turns}}}]})),
    "stop": wait_after_ctrl_c(belts)}))
