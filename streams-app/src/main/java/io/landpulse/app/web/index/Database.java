package io.landpulse.app.web.index;

import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.Options;
import org.rocksdb.Range;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.SizeApproximationFlag;
import org.rocksdb.Slice;

/** The RocksDB under the index. Any thread may use it, and closing waits for those that do. */
final class Database implements AutoCloseable {

  private static final long WRITE_BUFFER_BYTES = 16 << 20;

  /** Work on the open database. */
  interface Work<T extends @Nullable Object> {
    T on(RocksDB db) throws RocksDBException;
  }

  static {
    RocksDB.loadLibrary();
  }

  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();

  private final BloomFilter filter = new BloomFilter(10);
  private final Options options;
  private final RocksDB db;
  private boolean closed;

  Database(Path folder, RocksMemory memory) {
    options =
        new Options()
            .setCreateIfMissing(true)
            .setMergeOperatorName("uint64add")
            .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
            .setKeepLogFileNum(2)
            // Or it reserves tens of megabytes for files that may stay tiny.
            .setAllowFAllocate(false)
            .setWriteBufferSize(WRITE_BUFFER_BYTES);
    memory.charge(options, new BlockBasedTableConfig().setFilterPolicy(filter));
    try {
      db = RocksDB.open(options, Files.createDirectories(folder).toString());
    } catch (RocksDBException | IOException e) {
      options.close();
      throw Failure.of("cannot open the index in " + folder + ": " + e.getMessage(), e)
          .and("It is only a copy of the topics, so it is safe to delete that folder.");
    }
  }

  <T extends @Nullable Object> T use(Work<T> work) {
    lock.readLock().lock();
    try {
      if (closed) {
        throw Failure.of("the service is stopping", null);
      }
      return work.on(db);
    } catch (RocksDBException e) {
      throw Failure.of("the index failed: " + e.getMessage(), e);
    } finally {
      lock.readLock().unlock();
    }
  }

  byte @Nullable [] get(byte[] key) {
    return this.<byte @Nullable []>use(open -> open.get(key));
  }

  /** Visits a plan's keys above {@code after} until the visitor says false. */
  void scan(ScanPlan plan, byte[] after, BiPredicate<byte[], byte[]> visitor) {
    use(
        open -> {
          for (ScanPlan.Stretch stretch : plan.stretches()) {
            if (Arrays.compareUnsigned(after, stretch.to()) < 0 && !scan(stretch, after, visitor)) {
              return false;
            }
          }
          return true;
        });
  }

  // The upper bound keeps a seek from walking over deleted keys beyond the stretch.
  private boolean scan(ScanPlan.Stretch stretch, byte[] after, BiPredicate<byte[], byte[]> visitor)
      throws RocksDBException {
    try (Slice end = new Slice(stretch.to());
        ReadOptions bounded = new ReadOptions().setIterateUpperBound(end);
        RocksIterator entries = db.newIterator(bounded)) {
      entries.seek(Arrays.compareUnsigned(after, stretch.from()) > 0 ? after : stretch.from());
      for (; entries.isValid(); entries.next()) {
        byte[] key = entries.key();
        if (!Arrays.equals(key, after) && !visitor.test(key, entries.value())) {
          return false;
        }
      }
      entries.status();
      return true;
    }
  }

  /** Roughly the bytes that a plan would read. */
  long size(ScanPlan plan) {
    List<Slice> bounds = new ArrayList<>();
    List<Range> ranges = new ArrayList<>();
    try {
      for (ScanPlan.Stretch stretch : plan.stretches()) {
        bounds.addAll(List.of(new Slice(stretch.from()), new Slice(stretch.to())));
        ranges.add(new Range(bounds.get(bounds.size() - 2), bounds.get(bounds.size() - 1)));
      }
      return ranges.isEmpty()
          ? 0
          : use(
              open ->
                  Arrays.stream(
                          open.getApproximateSizes(
                              ranges,
                              SizeApproximationFlag.INCLUDE_FILES,
                              SizeApproximationFlag.INCLUDE_MEMTABLES))
                      .sum());
    } finally {
      bounds.forEach(Slice::close);
    }
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        db.close();
        options.close();
        filter.close();
      }
    } finally {
      lock.writeLock().unlock();
    }
  }
}
