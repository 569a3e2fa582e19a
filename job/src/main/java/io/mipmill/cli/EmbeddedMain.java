package io.mipmill.cli;

/** The entry point of the launcher script, which brings its own Spark. */
public final class EmbeddedMain {
  private EmbeddedMain() {}

  /** Runs the command line. */
  public static void main(String[] args) {
    System.exit(new Command(System.out, System.err, new EmbeddedSpark()).run(args));
  }
}
