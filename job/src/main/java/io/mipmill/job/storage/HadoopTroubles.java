package io.mipmill.job.storage;

import io.mipmill.job.storage.Store.Trouble;
import java.io.FileNotFoundException;
import java.lang.reflect.Method;
import java.nio.file.AccessDeniedException;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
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

  /** The status of the HTTP answer behind an exception, or 0. Each client has its own types. */
  static int httpStatus(Throwable thrown) {
    for (Throwable cause : ExceptionUtils.getThrowableList(thrown)) {
      for (String getter : List.of("getStatusCode", "statusCode")) {
        Method method = MethodUtils.getAccessibleMethod(cause.getClass(), getter);
        try {
          if (method != null && method.invoke(cause) instanceof Integer status && status > 0) {
            return status;
          }
        } catch (ReflectiveOperationException e) {
          return 0;
        }
      }
    }
    return 0;
  }
}
