"""One line of live progress on standard error, where that is a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ellipsolve.progress import LogEntry, Observer
from ellipsolve.result import Result
from ellipsolve.service.cli.terminal import printable

_FIGURES = {
    "nodes": "nodes {:,}",
    "log10_volume": "volume 10^{:.1f}",
    "objective": "objective {:.9g}",
    "bound": "bound {:.9g}",
    "gap": "gap {:.2%}",
    "seconds": "{:.1f} s",
}


class Progress:
    def __init__(self) -> None:
        self.is_visible = sys.stderr.isatty()
        self.is_interrupted = False
        self._state: str | LogEntry = ""
        # Takes the place of the log once that no longer tells what is going on.
        self._notice = ""

    @property
    def observer(self) -> Observer | None:
        return self if self.is_visible else None

    def record(self, entry: LogEntry) -> None:
        self._state = entry

    def should_stop(self) -> bool:
        return False

    def should_finish(self) -> bool:
        return self.is_interrupted

    def proved(self, result: Result) -> None:
        self._notice = f"Proved {result.verdict}. Explaining; Ctrl-C keeps the verdict."

    def interrupt(self) -> None:
        self.is_interrupted = True
        self._notice = "Finishing with what is known. Ctrl-C again quits at once."

    @contextmanager
    def shown(self, text: str) -> Iterator[None]:
        self._state = text
        if not self.is_visible:
            yield
            return
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        spinner = Spinner("dots")

        def current() -> Spinner:
            spinner.update(text=Text(printable(self._line()), no_wrap=True, overflow="ellipsis"))
            return spinner

        console = Console(stderr=True)
        with Live(console=console, get_renderable=current, transient=True, refresh_per_second=8):
            yield

    def _line(self) -> str:
        state = self._notice or self._state
        if isinstance(state, str):
            return state
        known = ((form, state.get(name)) for name, form in _FIGURES.items())
        figures = [form.format(value) for form, value in known if value is not None]
        return "  ".join([f"step {state['iteration']:,}", *figures])
