"""python -m tests.benchmarks [NAME ...] runs the named benchmarks, or all. All of their data is simulated."""

import compileall
import sys
import tempfile
from pathlib import Path

import stressfield
from tests.benchmarks import (
    calibration,
    checking,
    diagnosis,
    limits,
    losses,
    mechanics,
    reporting,
    trend,
    verdicts,
    web,
)

BENCHMARKS = {
    "mechanics": mechanics.speed,
    "start": checking.start,
    "check": checking.speed,
    "scale": checking.scale,
    "logger": checking.logger,
    "untidy": verdicts.untidy,
    "causes": diagnosis.causes,
    "trend": trend.drifts,
    "report": reporting.speed,
    "losses": losses.speed,
    "page": web.speed,
    "limits": limits.at_each_limit,
    "calibrate": calibration.speed,
    "intervals": calibration.intervals,
    "few-tendons": calibration.few_tendons,
}

compileall.compile_dir(Path(stressfield.__file__).parent, quiet=1)  # as pip does, when it installs
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n{name}: {BENCHMARKS[name].__doc__}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        BENCHMARKS[name](Path(folder))
