package io.mipmill.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.mipmill.job.manifest.FolderState;
import io.mipmill.job.manifest.OutputFolder;
import io.mipmill.job.manifest.Transaction;
import io.mipmill.job.storage.FileFault;
import io.mipmill.job.storage.Storage;
import io.mipmill.job.summary.ExitCode;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps {@code _mipmill/status.json}, which tells a monitor how the latest run stands. A run that
 * fails before it has made {@code _mipmill}, or that was taken over, leaves it alone.
 */
final class StatusFile {
  private static final Logger LOG = LoggerFactory.getLogger(StatusFile.class);

  private final Storage storage;
  private final OutputFolder folder;
  private final Instant started;
  private @Nullable Transaction transaction;
  private boolean isOpen;

  StatusFile(Storage storage, OutputFolder folder, Instant started) {
    this.storage = storage;
    this.folder = folder;
    this.started = started;
  }

  /** Says that a run is going, if the folder has seen one before. */
  synchronized void begin(FolderState state) throws IOException {
    if (state.version() > 0 || storage.stat(folder.own("")).isPresent()) {
      isOpen = true;
      try {
        write("running", null, "");
      } catch (FileFault notWritable) {
        LOG.debug("The claim will report this", notWritable);
      }
    }
  }

  /** Records that a run could not begin, if the folder has seen one before. */
  synchronized void refused(String message) throws IOException {
    isOpen = storage.stat(folder.own("")).isPresent();
    failed(ExitCode.JOB_FAILED, message);
  }

  /** From now on, writes only while the run has the folder. */
  synchronized void claimed(Transaction taken) {
    transaction = taken;
    isOpen = true;
  }

  /** Says that a run is going, where there was no folder or another run may have written since. */
  synchronized void running() throws IOException {
    if (mayWrite()) {
      write("running", null, "");
    }
  }

  /** Call it straight after the last commit, which has shown that the run has the folder. */
  synchronized void done(int exitCode, String message) throws IOException {
    if (isOpen) {
      write("done", exitCode, message);
    }
  }

  private boolean mayWrite() {
    return isOpen && (transaction == null || transaction.isHeld());
  }

  /** Records a failure, as far as the store allows. */
  synchronized void failed(int exitCode, String message) {
    try {
      if (mayWrite()) {
        write("failed", exitCode, message);
      }
    } catch (IOException | RuntimeException e) {
      LOG.warn("Cannot record the failure in {}", folder.own("status.json"), e);
    }
    isOpen = false;
  }

  private void write(String state, @Nullable Integer exitCode, String message) throws IOException {

    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("state", state)
            .put("exit_code", exitCode)
            .put("message", message)
            .put("started", started.toString())
            .put("ended", exitCode == null ? null : Instant.now().toString());
    (transaction == null ? storage.stagingIn(folder.own("tmp")) : transaction.claim().storage())
        .put(folder.own("status.json"), (json.toPrettyString() + "\n").getBytes(UTF_8));
  }
}
