"""Runs the command as a user would: in this process, or in one of its own."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from tarvos3d.cli.main import run

ROOT = Path(__file__).parents[2]


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


def tarvos3d(*arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", newline=""), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        code = run([str(argument) for argument in arguments])
    out.seek(0)
    return Result(code, out.read(), err.getvalue())


def started(*python_arguments, root=ROOT, stdout=subprocess.PIPE, **environment):
    environment = {**os.environ, "PYTHONPATH": str(root), **environment}
    command = [sys.executable, *map(str, python_arguments)]
    return subprocess.Popen(command, cwd=root, env=environment, stdout=stdout, stderr=subprocess.PIPE)
