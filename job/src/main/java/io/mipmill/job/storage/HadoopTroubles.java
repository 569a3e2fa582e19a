package io.mipmill.job.storage;

import io.mipmill.job.storage.Store.Trouble;
import java.io.FileNotFoundException;
import java.nio.file.AccessDeniedException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.hdfs.protocol.QuotaExceededException;
import org.apache.hadoop.security.AccessControlException;

/** Knows what the exceptions of HDFS, S3A and the AWS SDK mean. */
final class HadoopTroubles {
  private HadoopTroubles() {}

  static Trouble classify(Exception thrown) {
    if (thrown instanceof FileNotFoundException) {
      return Trouble.MISSING;
    }
    if (thrown instanceof BlockMissingException || thrown instanceof ChecksumException) {
      return Trouble.DAMAGED;
    }
    if (thrown instanceof QuotaExceededException || thrown instanceof IllegalArgumentException) {
      return Trouble.PERMANENT;
    }
    // By name, because S3A is not on every class path.
    for (Throwable cause : ExceptionUtils.getThrowableList(thrown)) {
      String type = cause.getClass().getSimpleName();
      String message = String.valueOf(cause.getMessage());
      if (type.matches("UnknownStore.*|NoAuthWithAWS.*|ClassNotFound.*|Instantiation.*|AWSRedir.*")
          || message.matches("(?s).*(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken).*")) {
        return Trouble.PERMANENT;
      }
      if (type.equals("RemoteFileChangedException") || message.contains("InvalidObjectState")) {
        return Trouble.DAMAGED;
      }
    }
    return thrown instanceof AccessDeniedException || thrown instanceof AccessControlException
        ? Trouble.DENIED
        : Trouble.TRANSIENT;
  }
}
