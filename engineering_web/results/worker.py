"""A job's process. Its work comes pickled on standard input, and its messages go to standard output."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from multiprocessing.process import BaseProcess

from runtime.errors import InputError

_NICENESS = 5
_WATCH_S = 0.2


def main() -> None:
    work = pickle.load(sys.stdin.buffer)
    if os.fork() == 0:
        # The pipe closes however the app ends. A process watches it, since a solver can hold up a thread.
        os.read(0, 1)
        os.killpg(0, signal.SIGKILL)
    messages = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    os.nice(_NICENESS)
    threading.Thread(target=_watch_children, daemon=True).start()

    def send(kind: str, content: object) -> None:
        pickle.dump((kind, content), messages)
        messages.flush()

    try:
        work(lambda *progress: send("progress", progress), lambda results: send("results", results))
    except InputError as error:
        send("failed", str(error))
    except Exception as error:
        traceback.print_exc()
        send("failed", f"{type(error).__name__}: {error}")
    else:
        send("done", "")


def _watch_children() -> None:
    """A pool waits for ever for the answer of a worker that was killed, so the job dies with that worker."""
    seen: set[BaseProcess] = set()
    while all(child.exitcode in (None, 0, -signal.SIGTERM) for child in seen):
        seen.update(multiprocessing.active_children())
        time.sleep(_WATCH_S)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    main()
