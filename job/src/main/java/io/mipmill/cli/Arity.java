package io.mipmill.cli;

/** How many values an option takes. */
enum Arity {
  /** None: it is on or off. */
  FLAG,
  /** One; if it is given again, the last counts. */
  ONE,
  /** One each time that it is given. */
  MANY
}
