/**
 * Tries each fault at each request that a run sends to its store, and judges only what users see.
 *
 * <p>A schedule is named {@code LAYOUT/STORE/START/FAULT/REQUEST}, such as {@code
 * tar/s3/current/hold/write:shard-N4.tar@1}. {@code SimulationTest} plays a seeded sample. With
 * {@code -Dmipmill.schedules=all} it plays all, and with the beginning of a name those that match.
 */
package io.mipmill.job.simulation;
