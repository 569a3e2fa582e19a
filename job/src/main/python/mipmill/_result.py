"""What a run did, as plain values that outlive the session."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Failure:
    """A source that could not be resized."""

    source: str
    reason: str
    message: str


@dataclass(frozen=True)
class Result:
    """What one run did. After a dry run, the figures say what would have been done."""

    output: str
    #: All sources: processed, unchanged, ignored and failed.
    found: int
    processed: int
    unchanged: int
    ignored: int
    #: Those of the ignored sources that ``min_side`` or ``max_aspect`` left out.
    left_out: int
    failed: int
    #: Pictures, of which a source has one for each size.
    written: int
    written_bytes: int
    pruned: int
    #: Outdated pictures that were taken out of shards.
    replaced: int
    #: Files that were deleted because a killed task had not recorded them.
    abandoned: int
    #: Flaws that did not stop an image, such as an unusable colour profile.
    warnings: int
    seconds: float
    #: Whether more sources failed than ``max_failures`` allows: the command line's exit code 3.
    too_many_failures: bool
    #: A few of each reason. ``_mipmill/failures.jsonl`` in the output has them all.
    sample_failures: tuple[Failure, ...]
    #: What a person should know, such as a fallback to slower code.
    notices: tuple[str, ...]


def result_of(ran: Any) -> Result:  # noqa: ANN401 - Py4J's objects have no types.
    java = ran.result()
    return Result(
        output=java.output(),
        found=java.found(),
        processed=java.processed(),
        unchanged=java.unchanged(),
        ignored=java.ignored(),
        left_out=java.leftOut(),
        failed=java.failed(),
        written=java.written(),
        written_bytes=java.writtenBytes(),
        pruned=java.pruned(),
        replaced=java.replaced(),
        abandoned=java.abandoned(),
        warnings=java.warnings(),
        seconds=java.seconds(),
        too_many_failures=java.tooManyFailures(),
        sample_failures=tuple(
            Failure(f.source(), f.reason().label(), f.message()) for f in java.sampleFailures()
        ),
        notices=tuple(ran.notices()),
    )
