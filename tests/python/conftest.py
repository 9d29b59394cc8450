import subprocess

import pytest


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sh():
    def output_of(command):
        done = subprocess.run(command, shell=True, text=True, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout
    return output_of
