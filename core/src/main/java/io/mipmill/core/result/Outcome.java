package io.mipmill.core.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The result of resizing one image: all the renditions asked for, or none. */
public sealed interface Outcome {
  /**
   * Returns the renditions, in the order of their sizes.
   *
   * @throws IllegalStateException if the image failed; the message gives the reason
   */
  List<Rendition> renditions();

  /**
   * An image that was resized.
   *
   * @param source what was read
   * @param renditions what was made
   * @param warnings flaws that did not stop the work, such as an unusable colour profile
   * @param facts what was asked about the source, by the name of its {@link FactColumn}; a value
   *     that the source does not have has no entry
   */
  record Resized(
      SourceInfo source,
      List<Rendition> renditions,
      List<String> warnings,
      Map<String, Object> facts)
      implements Outcome {
    /** Copies the collections. */
    public Resized {
      renditions = List.copyOf(renditions);
      warnings = List.copyOf(warnings);
      facts = Collections.unmodifiableMap(new LinkedHashMap<>(facts));
    }

    /** An outcome without facts. */
    public Resized(SourceInfo source, List<Rendition> renditions, List<String> warnings) {
      this(source, renditions, warnings, Map.of());
    }
  }

  /**
   * An image that could not be resized, or that was {@linkplain Reason#isLeftOut left out}.
   *
   * @param reason the kind of fault
   * @param message its cause, for a person
   * @param trace the stack trace of an {@link Reason#INTERNAL} fault, for a log; otherwise empty
   */
  record Failed(Reason reason, String message, String trace) implements Outcome {
    /** A failure without a stack trace. */
    public Failed(Reason reason, String message) {
      this(reason, message, "");
    }

    @Override
    public List<Rendition> renditions() {
      throw new IllegalStateException(reason.label() + ": " + message);
    }
  }
}
