/** Sources that are the rows of a table: Parquet files, a query, or a CSV file. */
package io.mipmill.job.table;
