package io.mipmill.job.storage;

import io.mipmill.job.storage.Store.Trouble;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.InterruptedIOException;
import java.lang.reflect.Method;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.hdfs.protocol.QuotaExceededException;
import org.apache.hadoop.security.AccessControlException;

/**
 * Knows what the exceptions of HDFS and of the connectors for S3, Google Cloud Storage and Azure
 * mean. It goes by names, since those connectors are not on every class path.
 */
final class HadoopTroubles {
  private static final Pattern WRONG_SETTING =
      Pattern.compile(
          "UnknownStore.*|NoAuthWithAWS.*|ClassNotFound.*|Instantiation.*|AWSRedir.*"
              + "|KeyProviderException|.*ConfigurationValueException|ConfigurationPropertyNot.*");
  private static final Pattern WRONG_CREDENTIALS =
      Pattern.compile("InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|AuthenticationFailed");
  private static final Pattern UNREADABLE =
      Pattern.compile(
          "InvalidObjectState|BlobArchived|missing blocks, the stripe is|Cannot obtain block length"
              + "|GZIP encoded files is not supported|GCS path must not");
  // S3 answers these with 400 or 409, but they pass.
  private static final Pattern PASSING =
      Pattern.compile(
          "RequestTimeout|IncompleteBody|BadDigest|OperationAborted|ConditionalRequestConflict"
              + "|Throttl|SlowDown|[rR]ateLimitExceeded");
  private static final Pattern NETWORK =
      Pattern.compile(
          ".*(Timeout|NoHttpResponse|ConnectionClosed|SSL|SdkClient|Standby|SafeMode|Retriable).*");

  private HadoopTroubles() {}

  static Trouble classify(Exception thrown) {
    if (thrown instanceof FileNotFoundException) {
      return Trouble.MISSING;
    }
    if (thrown instanceof BlockMissingException
        || thrown instanceof ChecksumException
        || thrown.getClass().getSimpleName().equals("RemoteFileChangedException")) {
      return Trouble.DAMAGED;
    }
    List<Throwable> causes = ExceptionUtils.getThrowableList(thrown);
    if (says(causes, UNREADABLE)) {
      return Trouble.DAMAGED;
    }
    if (thrown instanceof QuotaExceededException
        || thrown instanceof IllegalArgumentException
        || isAny(causes, WRONG_SETTING)
        || says(causes, WRONG_CREDENTIALS)) {
      return Trouble.PERMANENT;
    }
    if (thrown instanceof AccessDeniedException || thrown instanceof AccessControlException) {
      return Trouble.DENIED;
    }
    int status = httpStatus(thrown);
    if (status >= 400) {
      return says(causes, PASSING) ? Trouble.TRANSIENT : ofStatus(status);
    }
    return isAny(causes, NETWORK) || causes.stream().anyMatch(HadoopTroubles::isOfTheNetwork)
        ? Trouble.TRANSIENT
        : Trouble.UNKNOWN;
  }

  private static Trouble ofStatus(int status) {
    return switch (status) {
      case 401, 403 -> Trouble.DENIED;
      case 408, 429, 443, 444, 499 -> Trouble.TRANSIENT;
      case 500 -> Trouble.UNKNOWN;
      default -> status < 500 ? Trouble.REFUSED : Trouble.TRANSIENT;
    };
  }

  private static boolean isOfTheNetwork(Throwable cause) {
    return cause instanceof SocketException
        || cause instanceof UnknownHostException
        || cause instanceof InterruptedIOException
        || cause instanceof EOFException;
  }

  private static boolean isAny(List<Throwable> causes, Pattern type) {
    return causes.stream().anyMatch(e -> type.matcher(e.getClass().getSimpleName()).matches());
  }

  private static boolean says(List<Throwable> causes, Pattern words) {
    return causes.stream().anyMatch(e -> words.matcher(String.valueOf(e.getMessage())).find());
  }

  /** The status of the HTTP answer behind an exception, or 0. */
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
