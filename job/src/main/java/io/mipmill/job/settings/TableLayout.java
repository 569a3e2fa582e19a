package io.mipmill.job.settings;

/** How an output table holds its pictures. */
public enum TableLayout {
  /** In the binary column {@code content}. */
  PLAIN,
  /** In the struct {@code image}, which Hugging Face's {@code datasets} opens as a picture. */
  HUGGINGFACE
}
