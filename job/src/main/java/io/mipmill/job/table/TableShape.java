package io.mipmill.job.table;

import io.mipmill.job.parquet.PortableSchema;
import java.util.List;

/**
 * The columns that a query or some files have.
 *
 * @param partitions those that the files' folders spell out, as in {@code label=cat}
 * @param unusable those of a type that Parquet cannot store, which {@code schema} lacks
 */
record TableShape(PortableSchema schema, List<String> partitions, List<String> unusable) {}
