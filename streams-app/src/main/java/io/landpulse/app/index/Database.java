package io.landpulse.app.index;

import io.landpulse.app.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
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
  private static final long CACHE_BYTES = 32 << 20;
  private static final long WRITE_BUFFER_BYTES = 16 << 20;

  /** Work on the open database. */
  interface Work<T> {
    T on(RocksDB db) throws RocksDBException;
  }

  static {
    RocksDB.loadLibrary();
  }

  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private final LRUCache cache = new LRUCache(CACHE_BYTES);
  private final BloomFilter filter = new BloomFilter(10);
  private final Options options;
  private final RocksDB db;
  private boolean closed;

  Database(Path folder) {
    options =
        new Options()
            .setCreateIfMissing(true)
            .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
            .setKeepLogFileNum(2)
            // Or it reserves tens of megabytes for files that may stay tiny.
            .setAllowFAllocate(false)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setWriteBufferSize(WRITE_BUFFER_BYTES)
            .setTableFormatConfig(
                new BlockBasedTableConfig()
                    .setBlockCache(cache)
                    .setFilterPolicy(filter)
                    .setCacheIndexAndFilterBlocks(true)
                    .setPinL0FilterAndIndexBlocksInCache(true));
    try {
      db = RocksDB.open(options, Files.createDirectories(folder).toString());
    } catch (RocksDBException | IOException e) {
      options.close();
      throw Failure.of("cannot open the index in " + folder + ": " + e.getMessage(), e)
          .and("It is only a copy of the topics, so it is safe to delete that folder.");
    }
  }

  <T> T use(Work<T> work) {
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

  /** Visits a plan's keys above {@code after} until the visitor says false. */
  void scan(Plan plan, byte[] after, BiPredicate<byte[], byte[]> visitor) {
    use(
        open -> {
          for (Plan.Stretch stretch : plan.stretches()) {
            if (Arrays.compareUnsigned(after, stretch.to()) < 0 && !scan(stretch, after, visitor)) {
              return false;
            }
          }
          return true;
        });
  }

  // The upper bound keeps a seek from walking over deleted keys beyond the stretch.
  private boolean scan(Plan.Stretch stretch, byte[] after, BiPredicate<byte[], byte[]> visitor)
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
  long size(Plan plan) {
    List<Slice> bounds = new ArrayList<>();
    List<Range> ranges = new ArrayList<>();
    try {
      for (Plan.Stretch stretch : plan.stretches()) {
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
        cache.close();
      }
    } finally {
      lock.writeLock().unlock();
    }
  }
}
