"""The way into the JVM: options become a command line, and Java's exceptions become Python's."""

from __future__ import annotations

import os
from contextlib import contextmanager
from typing import Any, Iterator, Sequence, Union

from py4j.java_gateway import JavaClass
from py4j.protocol import Py4JJavaError
from pyspark.errors import IllegalArgumentException
from pyspark.sql import SparkSession

_Value = Union[str, int, float, bool, "os.PathLike[str]"]
Option = Union[_Value, Sequence[_Value], None]


class JobError(RuntimeError):
    """The job itself failed, as opposed to some of its images."""


def arguments(**options: Option) -> list[str]:
    """Spells keyword options as the command line takes them."""
    return [
        f"--{name.rstrip('_').replace('_', '-')}={text}"
        for name, option in options.items()
        for text in texts(name, option)
    ]


def texts(name: str, option: Option) -> list[str]:
    if option is None:
        return []
    if isinstance(option, bool):
        return [str(option).lower()]
    if isinstance(option, (str, int, float)):
        return [str(option)]
    if isinstance(option, os.PathLike):
        return [os.fspath(option)]
    if isinstance(option, (list, tuple)):
        return [text for value in option for text in texts(name, value)]
    raise ValueError(
        f"{name} is a {type(option).__name__}. Give text, a number, a path or a list of those."
    )


@contextmanager
def bridge(spark: SparkSession) -> Iterator[Any]:
    java = getattr(spark._jvm, "io.mipmill.python.PythonBridge")
    if not isinstance(java, JavaClass):
        raise RuntimeError("Spark's JVM cannot find mipmill. Start it with --jars mipmill.jar.")
    try:
        yield java
    except IllegalArgumentException as e:
        # Some sessions are set to append Java's stack trace.
        raise ValueError(str(e).split("\n\nJVM stacktrace:")[0]) from None
    except Py4JJavaError as e:
        if e.java_exception.getClass().getName() == "io.mipmill.spark.ResizeException":
            raise JobError(e.java_exception.getMessage()) from e
        raise
