package io.mipmill.job.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stands before an {@link S3Server} to count, delay and spoil requests. Bytes pass unchanged. */
public final class FaultyProxy implements AutoCloseable {
  private static final Pattern LENGTH = Pattern.compile("(?im)^content-length: *(\\d+)");
  private static final int CUT_AFTER_BYTES = 1500;

  private final int upstream;
  private final ServerSocket listener;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
  private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
  private volatile Function<Request, Fault> rule = request -> Fault.NONE;
  private volatile Duration delay = Duration.ZERO;

  /** A request's verb, with LIST for a listing, its path and query, and all its headers. */
  public record Request(String verb, String target, String head) {
    public boolean is(String wantedVerb, String partOfTarget) {
      return verb.equals(wantedVerb) && target.contains(partOfTarget);
    }
  }

  /** What happens to a request. */
  public enum Fault {
    NONE,
    /** 503 Slow Down. */
    BUSY,
    /** 403 Access Denied. */
    DENY,
    /** 400, as for an object that is encrypted with a key of the customer's. */
    REFUSE,
    /** The connection closes without an answer. */
    DROP,
    /** The connection closes within an answer, if that is more than a kilobyte or so. */
    CUT,
    /** No answer ever comes. */
    HANG
  }

  public FaultyProxy(S3Server server) throws IOException {
    upstream = server.port();
    listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    threads.submit(this::accept);
  }

  public int port() {
    return listener.getLocalPort();
  }

  public void inject(Function<Request, Fault> newRule) {
    rule = newRule;
  }

  public void delay(Duration perRequest) {
    delay = perRequest;
  }

  /** The requests since the last call. */
  public List<Request> takeRequests() {
    List<Request> taken = List.copyOf(requests);
    taken.forEach(unused -> requests.remove());
    return taken;
  }

  private Void accept() throws IOException {
    while (true) {
      Socket client = listener.accept();
      clients.add(client);
      threads.submit((Callable<Void>) () -> serve(client));
    }
  }

  /** Ends, by an exception, when either side closes. */
  private Void serve(Socket client) throws IOException, InterruptedException {
    try (client;
        var server = new Socket(InetAddress.getLoopbackAddress(), upstream)) {
      client.setTcpNoDelay(true);
      server.setTcpNoDelay(true);
      var allowance = new AtomicLong(Long.MAX_VALUE);
      threads.submit(() -> relayAnswers(server, client, allowance));
      InputStream in = new BufferedInputStream(client.getInputStream());
      while (true) {
        String head = readHead(in);
        Request request = parse(head);
        requests.add(request);
        Thread.sleep(delay.toMillis());
        Fault fault = rule.apply(request);
        if (fault != Fault.NONE && fault != Fault.CUT) {
          spoil(fault, request, in, client);
          return null;
        }
        allowance.set(fault == Fault.CUT ? CUT_AFTER_BYTES : Long.MAX_VALUE);
        server.getOutputStream().write(head.getBytes(ISO_8859_1));
        Matcher length = LENGTH.matcher(head);
        var body = new AtomicLong(length.find() ? Long.parseLong(length.group(1)) : 0);
        copy(in, server.getOutputStream(), body);
      }
    } finally {
      clients.remove(client);
    }
  }

  private static Void relayAnswers(Socket server, Socket client, AtomicLong allowance)
      throws IOException {
    try (client) {
      copy(server.getInputStream(), client.getOutputStream(), allowance);
      return null;
    }
  }

  private static void copy(InputStream in, OutputStream out, AtomicLong left) throws IOException {
    byte[] buffer = new byte[64 << 10];
    while (left.get() > 0) {
      int count = in.read(buffer, 0, (int) Math.min(buffer.length, left.get()));
      if (count < 0) {
        throw new EOFException();
      }
      // The allowance may have been lowered while the read was waiting.
      out.write(buffer, 0, (int) Math.min(count, left.getAndAdd(-count)));
    }
  }

  private static void spoil(Fault fault, Request request, InputStream in, Socket client)
      throws IOException {
    Integer status = Map.of(Fault.BUSY, 503, Fault.DENY, 403, Fault.REFUSE, 400).get(fault);
    if (status != null) {
      String code = Map.of(503, "SlowDown", 403, "AccessDenied", 400, "InvalidRequest").get(status);
      String body = "<Error><Code>" + code + "</Code><Message>" + code + "</Message></Error>";
      String answer =
          "HTTP/1.1 %d %s\r\nConnection: close\r\nContent-Length: %d\r\n\r\n%s"
              .formatted(status, code, body.length(), request.verb().equals("HEAD") ? "" : body);
      client.getOutputStream().write(answer.getBytes(ISO_8859_1));
    }
    if (fault != Fault.DROP) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static String readHead(InputStream in) throws IOException {
    var head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", Math.max(0, head.length() - 4)) < 0) {
      int b = in.read();
      if (b < 0) {
        throw new EOFException();
      }
      head.append((char) b);
    }
    return head.toString();
  }

  private static Request parse(String head) {
    String[] words = head.split(" ", 3);
    return new Request(words[1].contains("list-type=") ? "LIST" : words[0], words[1], head);
  }

  /** From now on, connections are refused. */
  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket client : clients) {
      client.close();
    }
    threads.shutdownNow();
  }
}
