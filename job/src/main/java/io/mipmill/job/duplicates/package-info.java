/** Groups of pictures whose perceptual hashes are nearly the same. */
package io.mipmill.job.duplicates;
