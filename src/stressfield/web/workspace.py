"""The jobs that the page can open, and their results for as long as their files stay the same."""

import json
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import stressfield
from stressfield.calibration.result import Calibration
from stressfield.checking.result import CheckResult
from stressfield.errors import JobError
from stressfield.intake.building.doubts import signoff_path
from stressfield.intake.files.journal import journal_path
from stressfield.job.facts import facts
from stressfield.job.job import Job
from stressfield.prediction.cards import Cards
from stressfield.reporting.catalogue import worded_for
from stressfield.signoff.status import Status
from stressfield.storage import write_whole
from stressfield.units.display import UNIT_SYSTEMS, Display

_CHOICES = "page-choices.json"
_Result = TypeVar("_Result")


class Choices(NamedTuple):
    """What is chosen on the page in place of job.toml's settings, which are the user's to edit."""

    spec: str = ""
    units: str = ""
    fitted: bool = False


class OpenJob:
    def __init__(self, key: str, path: Path) -> None:
        self.key, self.path = key, path
        self.is_folder = path.is_dir()
        self.folder = path if self.is_folder else path.parent
        self._choices_path = path / _CHOICES if self.is_folder else path.with_name(f"{path.name}.{_CHOICES}")
        self._results: dict[str, tuple[object, Any]] = {}
        self._lock = threading.RLock()

    @property
    def choices(self) -> Choices:
        with suppress(OSError, ValueError, TypeError, AttributeError):
            saved = json.loads(self._choices_path.read_bytes())
            spec, units = saved.get("spec"), saved.get("units")
            return Choices(
                spec if spec in facts("rules") else "",
                units if units in UNIT_SYSTEMS else "",
                saved.get("fitted") is True,
            )
        return Choices()

    def choose(self, **changes: Any) -> None:
        write_whole({self._choices_path: json.dumps({"format": 1, **self.choices._asdict(), **changes}).encode()})

    def forget(self) -> None:
        self._results.clear()

    def job(self) -> Job:
        def load() -> Job:
            job, units = stressfield.load_job(self.path), self.choices.units
            return replace(job, display=Display.of(units)) if units else job

        return self.kept("job", load)

    def calibration(self) -> Calibration:
        return self.kept("calibration", lambda: stressfield.calibrate(self.job()))

    def check(self, fitted: bool) -> CheckResult:
        def work() -> CheckResult:
            return stressfield.check(
                self.job(), spec=self.choices.spec or None, calibration=self.calibration() if fitted else None
            )

        return self.kept(f"check {fitted}", work)

    def status(self) -> Status:
        return self.kept("status", lambda: Status.of(self.check(self.choices.fitted)), (signoff_path(self.path),))

    def result_to_download(self) -> CheckResult:
        """A job words its notices when it is loaded, so the one that is kept may point to the browser's controls."""
        result, kept = self.status().result, self.job()
        if not (kept.read_as or kept.unread):
            return result
        with worded_for(the_browser=False):
            reopened = OpenJob(self.key, self.path)
            job = reopened.job()
            reads_the_same = (job.read_as, job.unread) == (kept.read_as, kept.unread)
            return result if reads_the_same else reopened.check(self.choices.fitted)

    def cards(self) -> Cards:
        """They outlast what is typed at the jack, so that each reading is answered at once."""

        def work() -> Cards:
            calibration = self.calibration() if self.choices.fitted else None
            return Cards(stressfield.predict(self.job(), calibration=calibration), self.choices.spec or None)

        return self.kept("cards", work, ())

    def kept(self, name: str, work: Callable[[], _Result], own_files: tuple[Path, ...] | None = None) -> _Result:
        """Worked out again once a file has changed. Of our own, the log and `own_files` count; if that is (), none."""
        with self._lock:
            stamp = self._stamp(() if own_files == () else (journal_path(self.path), *(own_files or ())))
            if name not in self._results or self._results[name][0] != stamp:
                self._results[name] = stamp, work()
            return self._results[name][1]

    def _stamp(self, own_files: tuple[Path, ...]) -> list[tuple[Path, int, int]]:
        if not self.path.exists():
            raise JobError(f"{self.path} is no longer there. Put it back, or open another job.")
        others = {journal_path(self.path), signoff_path(self.path)} - set(own_files)
        stamps = []
        for path in sorted(self.folder.rglob("*") if self.is_folder else self.folder.iterdir()):
            with suppress(OSError):
                if path not in others and not path.name.startswith((".", "~$")) and path.is_file():
                    stamps.append((path, (state := path.stat()).st_mtime_ns, state.st_size))
        return stamps


class Workspace:
    def __init__(self, home: Path, given: Path | None) -> None:
        if given is not None and not given.exists():
            raise JobError(f"{given}: there is no such folder or file. Leave it out to start from the page.")
        self.home, self._open = home.resolve(), dict[str, OpenJob]()
        self.given = None
        if given is not None:
            path = given.resolve().parent if given.name == "job.toml" else given.resolve()
            self.given = OpenJob(path.name if path.parent == self.home and path.is_dir() else f"@{path.name}", path)
            self._open[self.given.key] = self.given

    def jobs(self) -> list[OpenJob]:
        with suppress(OSError):
            for path in sorted(self.home.iterdir()):
                if path.is_dir() and not path.name.startswith((".", "@")) and path.name not in self._open:
                    self._open[path.name] = OpenJob(path.name, path)
        return [job for job in list(self._open.values()) if job.path.exists()]

    def find(self, key: str) -> OpenJob:
        """Only among the jobs that are listed, so that no address leads anywhere else."""
        if key not in self._open:
            self.jobs()
        if key not in self._open or not self._open[key].path.exists():
            raise JobError(f'The job "{key}" is no longer there. Put its folder back, or open another job.')
        return self._open[key]
