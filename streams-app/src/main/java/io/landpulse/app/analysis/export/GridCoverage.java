package io.landpulse.app.analysis.export;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Where a grid has pixels, and the sheets of map that hold them. */
final class GridCoverage {
  /**
   * This limit keeps a sheet of four-byte values at 1 GB before compression, well within a plain
   * TIFF.
   */
  static final int LONGEST_SIDE = 16_384;

  private static final int SQUARE_BITS = 8;
  private static final long ALWAYS_WHOLE = 2048L * 2048;
  private static final int EMPTIEST = 16;

  private record Square(int column, int row) {}

  private final Map<Square, PixelBox> squares = new HashMap<>();

  void add(int column, int row) {
    Square square = new Square(column >> SQUARE_BITS, row >> SQUARE_BITS);
    PixelBox box = squares.get(square);
    if (box == null || !box.holds(column, row)) {
      squares.merge(square, PixelBox.of(column, row), PixelBox::union);
    }
  }

  /**
   * One sheet that fits the pixels exactly; or, where that would be huge or mostly empty, several
   * that do not overlap, from north to south.
   */
  List<PixelBox> sheets() {
    List<PixelBox> sheets = new ArrayList<>();
    Deque<List<PixelBox>> groups = new ArrayDeque<>();
    if (!squares.isEmpty()) {
      groups.push(List.copyOf(squares.values()));
    }
    while (!groups.isEmpty()) {
      List<PixelBox> group = groups.pop();
      PixelBox all = group.stream().reduce(PixelBox::union).orElseThrow();
      long filled = group.stream().mapToLong(box -> box.width() * box.height()).sum();
      if (Math.max(all.width(), all.height()) <= LONGEST_SIDE
          && all.width() * all.height() <= Math.max(ALWAYS_WHOLE, EMPTIEST * filled)) {
        sheets.add(all);
        continue;
      }
      Cut across = Cut.best(group, box -> box.left() >> SQUARE_BITS);
      Cut down = Cut.best(group, box -> box.top() >> SQUARE_BITS);
      boolean wide = all.width() >= all.height();
      Cut cut = across.gap > down.gap || (across.gap == down.gap && wide) ? across : down;
      groups.push(cut.sorted.subList(0, cut.at));
      groups.push(cut.sorted.subList(cut.at, group.size()));
    }
    sheets.sort(Comparator.comparingInt(PixelBox::top).thenComparingInt(PixelBox::left));
    return sheets;
  }

  /** A place to part squares along one axis: the widest gap, and of equals the most central. */
  private record Cut(List<PixelBox> sorted, int at, int gap) {
    static Cut best(List<PixelBox> group, ToIntFunction<PixelBox> place) {
      List<PixelBox> sorted = group.stream().sorted(Comparator.comparingInt(place)).toList();
      int middle = sorted.size() / 2;
      Cut best = new Cut(sorted, 0, 0);
      for (int i = 1; i < sorted.size(); i++) {
        int gap = place.applyAsInt(sorted.get(i)) - place.applyAsInt(sorted.get(i - 1));
        if (gap > best.gap
            || (gap == best.gap && Math.abs(i - middle) < Math.abs(best.at - middle))) {
          best = new Cut(sorted, i, gap);
        }
      }
      return best;
    }
  }
}
