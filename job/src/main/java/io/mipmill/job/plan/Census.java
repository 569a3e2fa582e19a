package io.mipmill.job.plan;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * How much there is to do.
 *
 * @param cost the cost of all work that is due
 * @param firstDue the work that is due, up to a limit
 */
@DefaultSerializer(JavaSerializer.class)
public record Census(long unchanged, long ignored, long due, long cost, List<Work> firstDue)
    implements Serializable {

  static Census of(Iterator<Work> all, int limit) {
    long unchanged = 0;
    long ignored = 0;
    long due = 0;
    long cost = 0;
    List<Work> firstDue = new ArrayList<>();
    while (all.hasNext()) {
      Work work = all.next();
      if (work.isIgnored()) {
        ignored++;
      } else if (!work.takesPlace()) {
        unchanged++;
      } else {
        cost += work.item().cost();
        if (due++ < limit) {
          firstDue.add(work);
        }
      }
    }
    return new Census(unchanged, ignored, due, cost, firstDue);
  }

  /** Uses this census up. */
  Census merge(Census other) {
    firstDue.addAll(other.firstDue);
    return new Census(
        unchanged + other.unchanged,
        ignored + other.ignored,
        due + other.due,
        cost + other.cost,
        firstDue);
  }

  boolean holdsAllDue() {
    return firstDue.size() == due;
  }
}
