package io.mipmill.job.source;

import io.mipmill.job.plan.Work;

/** A piece of work, and a reader that can give its source. The reader need not be closed. */
public record WorkAndReader(Work work, Source.Reader reader) {}
