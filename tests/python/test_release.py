import sys
from pathlib import Path

RELEASE = Path(__file__).parent.parent / "release/v2"


def test_a_program_written_against_the_second_release_says_what_it_said(sh):
    said = sh(f"'{sys.executable}' '{RELEASE}/program.py' '{RELEASE}/scenes/stamped.yaml'")
    assert said == (RELEASE / "made/python.txt").read_text()
