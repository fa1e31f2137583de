"""Python programs in processes of their own."""

import os
import subprocess
import sys


def start(code, **environment):
    return subprocess.Popen(
        [sys.executable, "-c", code], env={**os.environ, **environment}, stdout=subprocess.PIPE, text=True
    )


def output(process):
    text = process.communicate(timeout=600)[0]
    assert process.returncode == 0
    return text.split()
