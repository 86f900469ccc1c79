package io.landpulse.spatial.work;

import io.landpulse.model.engine.ByteStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A view of a store that holds back what a step writes and sends, until the step has succeeded. The
 * step reads its own writes. Outside a step, everything passes straight through.
 */
public final class GuardedStore implements ByteStore, Guard {
  private final ByteStore store;
  private final BiConsumer<Piece, RuntimeException> faults;
  // A null value stands for a deletion.
  private final NavigableMap<byte[], byte @Nullable []> writes =
      new TreeMap<>(Arrays::compareUnsigned);
  private final List<Runnable> sendings = new ArrayList<>();
  private boolean inStep;

  /**
   * {@code faults} hears of each step that fails. It may throw, as when the store itself failed.
   */
  public GuardedStore(ByteStore store, BiConsumer<Piece, RuntimeException> faults) {
    this.store = store;
    this.faults = faults;
  }

  @Override
  public boolean attempt(Runnable step, Supplier<Piece> piece) {
    try {
      RuntimeException fault = run(step);
      if (fault != null) {
        writes.clear();
        faults.accept(piece.get(), fault);
        return false;
      }
      writes.forEach(this::write);
      sendings.forEach(Runnable::run);
      return true;
    } finally {
      writes.clear();
      sendings.clear();
    }
  }

  private @Nullable RuntimeException run(Runnable step) {
    inStep = true;
    try {
      step.run();
      return null;
    } catch (RuntimeException fault) {
      return fault;
    } finally {
      inStep = false;
    }
  }

  /** Sends a record once the running step has succeeded. */
  public void onSuccess(Runnable sending) {
    if (inStep) {
      sendings.add(sending);
    } else {
      sending.run();
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return writes.containsKey(key) ? writes.get(key) : store.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    write(key, value);
  }

  @Override
  public void delete(byte[] key) {
    write(key, null);
  }

  private void write(byte[] key, byte @Nullable [] value) {
    if (inStep) {
      writes.put(key, value);
    } else if (value == null) {
      store.delete(key);
    } else {
      store.put(key, value);
    }
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    MergedScan scan = new MergedScan(writes.subMap(from, true, toInclusive, true), visitor);
    store.scan(
        from,
        toInclusive,
        (key, value) ->
            scan.visitHeldUpTo(key) && (writes.containsKey(key) || scan.visit(key, value)));
    scan.visitHeldUpTo(toInclusive);
  }

  /** Gives a visitor the writes that are held back, each at its place among the stored records. */
  private static final class MergedScan {
    private final Iterator<Map.Entry<byte[], byte @Nullable []>> held;
    private final BiPredicate<byte[], byte[]> visitor;
    private Map.@Nullable Entry<byte[], byte @Nullable []> next;
    private boolean wantsMore = true;

    MergedScan(Map<byte[], byte @Nullable []> writes, BiPredicate<byte[], byte[]> visitor) {
      this.visitor = visitor;
      held = writes.entrySet().iterator();
      next = held.hasNext() ? held.next() : null;
    }

    boolean visitHeldUpTo(byte[] key) {
      while (wantsMore && next != null && Arrays.compareUnsigned(next.getKey(), key) <= 0) {
        byte[] heldKey = next.getKey();
        byte[] value = next.getValue();
        next = held.hasNext() ? held.next() : null;
        if (value != null) {
          visit(heldKey, value);
        }
      }
      return wantsMore;
    }

    boolean visit(byte[] key, byte[] value) {
      wantsMore = visitor.test(key, value);
      return wantsMore;
    }
  }
}
