"""Background jobs. Each is a process group of its own, which ends as a whole and never outlives the app."""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO, Literal

MOST_RUNNING = 2
_REMEMBERED = 100

State = Literal["running", "done", "cancelled", "failed", "died"]
Key = tuple[int, int]
"""A project and a revision's number."""
Keep = Callable[[Mapping[str, bytes]], None]


class Busy(Exception):
    """As many jobs run as may."""


class Job:
    """`work` is pickled, and called in the new process with a `Progress` and a `Keep`.

    `keep` is called here, on the job's thread, with each set of results that the work hands over.
    """

    def __init__(self, work: Callable[..., None], keep: Keep) -> None:
        self.state: State = "running"
        self.progress = ("starting", 0, 0)
        self.problem = ""
        order = pickle.dumps(work)
        self._keep = keep
        self._outcome: State | None = None
        self._lock = threading.Lock()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        self._thread = threading.Thread(target=self._attend, args=(order,), daemon=True)
        self._thread.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def cancel(self) -> None:
        """Returns once the job has ended. What it has handed over by then is kept."""
        self._end("cancelled")
        self.wait()

    def wait(self, timeout: float | None = None) -> State:
        self._thread.join(timeout)
        return self.state

    def _end(self, outcome: State | None, problem: str = "") -> None:
        with self._lock:
            if self._outcome is None:
                self._outcome, self.problem = outcome, problem
            # Until its leader is reaped, the group's number cannot be another's.
            if self._process.returncode is None:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(self.pid, signal.SIGKILL)

    def _attend(self, order: bytes) -> None:
        process = self._process
        assert process.stdin is not None and process.stdout is not None
        reader = threading.Thread(target=self._listen, args=(process.stdout,), daemon=True)
        reader.start()
        with suppress(BrokenPipeError):
            process.stdin.write(order)
            process.stdin.flush()
        os.waitid(os.P_PID, self.pid, os.WEXITED | os.WNOWAIT)
        self._end(None)
        reader.join()
        with self._lock, suppress(BrokenPipeError), process:
            code = process.wait()
        if self._outcome is None:
            self.problem = f"signal {-code}" if code < 0 else f"exit status {code}"
        self.state = self._outcome or "died"

    def _listen(self, messages: IO[bytes]) -> None:
        while True:
            try:
                kind, content = pickle.load(messages)
            except (EOFError, pickle.UnpicklingError):
                return None
            if kind == "progress":
                self.progress = content
            elif kind == "results":
                try:
                    self._keep(content)
                except Exception as error:
                    logging.getLogger(__name__).exception("a job's results were not stored")
                    return self._end("failed", f"its results were not stored ({type(error).__name__})")
            else:
                return self._end(kind, content)


class Jobs:
    """The latest job for each key."""

    def __init__(self) -> None:
        self._jobs: dict[Key, Job] = {}
        self._lock = threading.Lock()
        self._closed = False

    def get(self, key: Key) -> Job | None:
        return self._jobs.get(key)

    def running(self) -> dict[Key, Job]:
        return {key: job for key, job in self._jobs.copy().items() if job.state == "running"}

    def start(self, key: Key, work: Callable[..., None], keep: Keep) -> Job:
        """Raises `Busy` if that key's job still runs, or too many others do."""
        with self._lock:
            running = self.running()
            if self._closed or key in running or len(running) >= MOST_RUNNING:
                raise Busy
            for old in [each for each in self._jobs if each not in running][:-_REMEMBERED]:
                del self._jobs[old]
            job = self._jobs[key] = Job(work, keep)
            return job

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for job in self.running().values():
            job.cancel()
