"""How pyHanko is called."""

import asyncio
import logging
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


@contextmanager
def _quietly() -> Iterator[None]:
    """pyHanko logs a traceback for each fault that it also returns."""
    loggers = [logging.getLogger(name) for name in ("pyhanko", "pyhanko_certvalidator", "fontTools")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


def uses_pyhanko(function: Callable[P, T]) -> Callable[P, T]:
    """It starts an event loop of its own, so where one is running, as in a notebook, it gets another thread."""

    @wraps(function)
    def call(*arguments: P.args, **options: P.kwargs) -> T:
        with _quietly():
            if not _is_in_a_loop():
                return function(*arguments, **options)
            with ThreadPoolExecutor(1) as thread:
                return thread.submit(function, *arguments, **options).result()

    return call


def _is_in_a_loop() -> bool:
    try:
        return bool(asyncio.get_running_loop())
    except RuntimeError:
        return False
