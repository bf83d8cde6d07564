"""The parent's end of the plugin process: one request at a time, each with a time limit."""

import pickle
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from wearline.sdk import Refusal


class PluginError(Exception):
    """Plugin code raised, returned nonsense, ran out of time or ended its process."""


class PluginTimeout(PluginError):
    pass


class MissingPlugin(PluginError):
    """Nothing offers a method that was asked for. Its message is a sentence for people."""


class ChildProcess:
    def __init__(self) -> None:
        # -P keeps the working folder off the path: a folder there named `platform` would hide the standard library's.
        command = [sys.executable, "-P", "-m", "wearline.registry.child"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, request: str, *arguments: object, seconds: float) -> Any:
        replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        message = pickle.dumps((request, arguments))
        threading.Thread(target=self._exchange, args=(message, replies), daemon=True).start()
        try:
            outcome, value = replies.get(timeout=seconds)
        except queue.Empty:
            self.stop()
            raise PluginTimeout(f"it gave no answer within {seconds:.0f} s and was stopped") from None
        except BaseException:
            self.stop()  # Its late reply would otherwise answer the next request.
            raise
        if outcome == "ended":
            self.stop()
            raise PluginError(f"it ended its process (exit code {self._process.returncode})")
        if outcome == "refused":
            raise Refusal(*value)
        if outcome == "failed":
            raise PluginError(value)
        return value

    def _exchange(self, message: bytes, replies: "queue.SimpleQueue[tuple[str, Any]]") -> None:
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        try:
            self._process.stdin.write(message)
            self._process.stdin.flush()
            replies.put(pickle.load(self._process.stdout))
        except Exception:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
            replies.put(("ended", None))

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                assert pipe is not None
                pipe.close()
