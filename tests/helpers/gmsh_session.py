"""Gmsh in the tests' own process, as a user's script would open it."""

import signal
from contextlib import contextmanager

import gmsh


@contextmanager
def gmsh_session(options):
    """Gmsh resets the signal handlers, after which a closed socket in a later test would end the whole run."""
    handlers = {number: signal.getsignal(number) for number in signal.valid_signals()}
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        for name, value in ({"General.Terminal": 0} | options).items():
            gmsh.option.setNumber(name, value)
        yield
    finally:
        gmsh.finalize()
        for number, handler in handlers.items():
            if handler not in (None, signal.SIG_DFL):
                signal.signal(number, handler)
