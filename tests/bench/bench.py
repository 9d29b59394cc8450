"""Measures beltrace beside its peers, each ratio within one run. Exits 1 if a target is missed.

usage: bench.py BUILD_FOLDER [PART]...
"""
import os
import sys
import tempfile

from changes import blur, camera_edit, cold_build, grids
from curves import streamlines
from data import cut_mesh, isosurfaces, large_grid
from maps import maps
from measure import missed
from peers import cycles, package, povray, rays
from release import demo, equal_error, equal_samples, flicker
from scaling import batches, unions, drafts, least_area, loading, long_films, many_belts, resources, steep, viewer


def main() -> None:
    parts = {part.__name__: part for part in (rays, povray, cycles, equal_samples, equal_error, demo, flicker,
                                              resources, steep, unions, batches, loading, long_films, many_belts, drafts,
                                              least_area, streamlines, maps, isosurfaces, large_grid, cut_mesh, viewer,
                                              package, blur, camera_edit, grids, cold_build)}
    if unknown := set(sys.argv[2:]) - set(parts):
        sys.exit(f"no part {', '.join(unknown)}; choose from {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in sys.argv[2:] or parts:
            parts[name]()
    sys.exit(f"Missed: {'; '.join(missed)}" if missed else 0)


main()
