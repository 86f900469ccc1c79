package io.landpulse.readers.table;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one pass over a table found.
 *
 * @param rows observations passed on
 * @param bands the lower-case names of the bands in the table
 * @param dropped values of the wanted bands that were passed on as NaN; no reason has a count of 0
 * @param warnings ready to print; each names the file
 */
public record TableSummary(
    long rows, Set<String> bands, Map<Dropped, Long> dropped, List<String> warnings) {

  /** Why a value is missing. */
  public enum Dropped {
    MISSING("empty or NA"),
    NODATA("equal to input.nodata"),
    MASKED("masked by input.mask");

    private final String label;

    Dropped(String label) {
      this.label = label;
    }

    /** Words that follow a count, as in "12 empty or NA". */
    public String label() {
      return label;
    }
  }
}
