"""Arguments and printing. One module a command; each imports its heavy parts when it runs."""

import signal
import sys
from contextlib import suppress

__all__ = ["main"]

INTERRUPTED = 130


def main() -> None:
    """Nothing is imported before this, so that Ctrl-C ends the program quietly from the start."""
    pressed = []

    def interrupt(*_: object) -> None:
        pressed.append(True)
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        with suppress(ValueError):  # not in the main thread
            signal.signal(signal.SIGINT, interrupt)
    try:
        from chromasn.cli import app

        app.main()
    except BaseException as error:
        # A library that is interrupted while it loads may raise any error of its own instead.
        if pressed or isinstance(error, KeyboardInterrupt):
            sys.exit(INTERRUPTED)
        raise
    finally:
        if signal.getsignal(signal.SIGINT) is interrupt:
            signal.signal(signal.SIGINT, signal.default_int_handler)
