package io.mipmill.job.simulation;

/**
 * A request that changes the store, or lists the input, as one run sent it.
 *
 * @param name the same in every run of a scenario, such as {@code write:4/added.png@1} for the
 *     first write of that file
 * @param attempt the task attempt that sent it, or {@link TaskAttempts#DRIVER}
 * @param inBackground whether a helper thread sent it, in a race with others
 */
record Request(
    String name, String path, long attempt, boolean inBackground, Contents before, Contents after) {

  String file() {
    return name.substring(name.indexOf(':') + 1, name.lastIndexOf('@'));
  }

  boolean is(String verb) {
    return name.startsWith(verb + ":");
  }

  boolean isBookkeeping() {
    return (path + "/").startsWith(Scenario.BOOKKEEPING + "/");
  }
}
