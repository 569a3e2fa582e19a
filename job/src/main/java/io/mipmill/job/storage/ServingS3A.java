package io.mipmill.job.storage;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.regex.Pattern;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.s3a.S3AFileSystem;
import org.apache.hadoop.fs.s3a.api.RequestFactory;

/**
 * S3A with two things that it has no setting for: objects get their {@link ObjectHeaders}, and
 * {@link OddKeys} can be listed and read.
 *
 * <p>An SDK interceptor could set the headers too, but needs auditing, which is slow, and Hadoop
 * 3.3 cannot load one from a submitted jar.
 */
final class ServingS3A extends S3AFileSystem {
  private static final Pattern UPLOADS =
      Pattern.compile("new(PutObject|MultipartUpload)Request(Builder)?");

  @Override
  public Path keyToQualifiedPath(String key) {
    return super.keyToQualifiedPath(OddKeys.toPath(key));
  }

  @Override
  public String pathToKey(Path path) {
    return OddKeys.toKey(super.pathToKey(path));
  }

  @Override
  protected RequestFactory createRequestFactory() {
    RequestFactory plain = super.createRequestFactory();
    String cacheControl = getConf().getRaw(ObjectHeaders.CACHE_CONTROL);
    // A proxy, since the methods differ between Hadoop 3.3 and 3.4, as do the SDKs behind them.
    InvocationHandler labelling =
        (proxy, method, arguments) -> {
          try {
            Object request = method.invoke(plain, arguments);
            if (UPLOADS.matcher(method.getName()).matches() && arguments[0] instanceof String key) {
              label(request, ObjectHeaders.of(key, cacheControl));
            }
            return request;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    Class<?>[] types = {RequestFactory.class};
    return (RequestFactory) Proxy.newProxyInstance(types[0].getClassLoader(), types, labelling);
  }

  private static void label(Object request, ObjectHeaders headers)
      throws ReflectiveOperationException {
    boolean isBuilder = request.getClass().getSimpleName().contains("Builder");
    Object target = isBuilder ? request : metadataOf(request);
    MethodUtils.invokeMethod(
        target, isBuilder ? "contentType" : "setContentType", headers.contentType());
    if (headers.cacheControl() != null) {
      MethodUtils.invokeMethod(
          target, isBuilder ? "cacheControl" : "setCacheControl", headers.cacheControl());
    }
  }

  private static Object metadataOf(Object request) throws ReflectiveOperationException {
    boolean isPut = request.getClass().getSimpleName().startsWith("Put");
    return MethodUtils.invokeMethod(request, isPut ? "getMetadata" : "getObjectMetadata");
  }
}
