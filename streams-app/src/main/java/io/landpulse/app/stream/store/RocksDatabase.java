package io.landpulse.app.stream.store;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.Options;
import org.rocksdb.Range;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.SizeApproximationFlag;
import org.rocksdb.Slice;
import org.rocksdb.WriteOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A RocksDB that landpulse opens itself, as against the stores of Kafka Streams. Any thread may use
 * it. A call into a closed RocksDB would crash the process, so closing waits for the calls under
 * way, and later ones fail.
 *
 * <p>Such a database holds only what can be made again, so its writes skip the write-ahead log.
 */
public final class RocksDatabase implements ByteStore, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RocksDatabase.class);
  private static final long INDEX_WRITE_BUFFER_BYTES = 16 << 20;
  private static final long SMALLEST_BLOB_BYTES = 4096;

  /** Work on the open database. */
  public interface Access<T extends @Nullable Object> {
    T on(RocksDB db) throws RocksDBException;
  }

  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final WriteOptions unlogged = new WriteOptions().setDisableWAL(true);
  private final RocksDB db;
  private final String whenClosed;
  private final Function<Exception, Failure> explain;
  private final Runnable release;
  private boolean closed;

  private RocksDatabase(
      RocksDB db, String whenClosed, Function<Exception, Failure> explain, Runnable release) {
    this.db = db;
    this.whenClosed = whenClosed;
    this.explain = explain;
    this.release = release;
  }

  /**
   * Opens or creates the index of results, on the service's budget of memory. Merges add up counts.
   */
  public static RocksDatabase forIndex(Path folder, RocksMemory memory) {
    RocksDB.loadLibrary();
    BloomFilter filter = new BloomFilter(10);
    Options options =
        new Options()
            .setCreateIfMissing(true)
            .setMergeOperatorName("uint64add")
            .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
            .setKeepLogFileNum(2)
            // RocksDB would otherwise reserve tens of megabytes for files that may stay tiny.
            .setAllowFAllocate(false)
            .setWriteBufferSize(INDEX_WRITE_BUFFER_BYTES);
    memory.charge(options, new BlockBasedTableConfig().setFilterPolicy(filter));
    Runnable release =
        () -> {
          options.close();
          filter.close();
        };
    try {
      return new RocksDatabase(
          RocksDB.open(options, Files.createDirectories(folder).toString()),
          "the service is stopping",
          e -> Failure.of("the index failed: " + e.getMessage(), e),
          release);
    } catch (RocksDBException | IOException e) {
      release.run();
      throw Failure.of("cannot open the index in " + folder + ": " + e.getMessage(), e)
          .and("It is only a copy of the topics, so it is safe to delete that folder.");
    }
  }

  /** Creates a database in a temporary folder, which closing removes. */
  static RocksDatabase temporary() {
    Path folder;
    try {
      folder = Files.createTempDirectory("landpulse-store-");
    } catch (IOException e) {
      throw noTemporaryRoom(e);
    }
    RocksDB.loadLibrary();
    // Blocks are written once, so they lie in blob files, which compaction does not copy.
    Options options =
        new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setEnableBlobFiles(true)
            .setMinBlobSize(SMALLEST_BLOB_BYTES)
            .setBlobCompressionType(CompressionType.LZ4_COMPRESSION)
            .setMaxOpenFiles(512)
            .setAvoidFlushDuringShutdown(true);
    Runnable release =
        () -> {
          options.close();
          remove(folder);
        };
    try {
      return new RocksDatabase(
          RocksDB.open(options, folder.toString()),
          "stopped before the work was through",
          RocksDatabase::noTemporaryRoom,
          release);
    } catch (RocksDBException e) {
      release.run();
      throw noTemporaryRoom(e);
    }
  }

  /**
   * Runs work while the database is held open, and turns RocksDB's errors into a {@link Failure}.
   */
  public <T extends @Nullable Object> T use(Access<T> work) {
    lock.readLock().lock();
    try {
      if (closed) {
        throw Failure.of(whenClosed, null);
      }
      return work.on(db);
    } catch (RocksDBException e) {
      throw explain.apply(e);
    } finally {
      lock.readLock().unlock();
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return this.<byte @Nullable []>use(open -> open.get(key));
  }

  @Override
  public void put(byte[] key, byte[] value) {
    use(
        open -> {
          open.put(unlogged, key, value);
          return true;
        });
  }

  @Override
  public void delete(byte[] key) {
    use(
        open -> {
          open.delete(unlogged, key);
          return true;
        });
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    // A zero byte at its end makes the lowest key above another.
    scan(new KeyRange(from, Arrays.copyOf(toInclusive, toInclusive.length + 1)), visitor);
  }

  /** Visits the entries of a range in order. Returns false as soon as the visitor does. */
  public boolean scan(KeyRange range, BiPredicate<byte[], byte[]> visitor) {
    if (Arrays.compareUnsigned(range.from(), range.to()) >= 0) {
      return true;
    }
    return use(
        open -> {
          // The upper bound also keeps a seek from walking over deleted keys beyond the range.
          try (Slice end = new Slice(range.to());
              ReadOptions bounded = new ReadOptions().setIterateUpperBound(end);
              RocksIterator entries = open.newIterator(bounded)) {
            for (entries.seek(range.from()); entries.isValid(); entries.next()) {
              if (!visitor.test(entries.key(), entries.value())) {
                return false;
              }
            }
            entries.status();
            return true;
          }
        });
  }

  /** Roughly the bytes that a scan of these ranges would read. */
  public long approximateSize(List<KeyRange> ranges) {
    if (ranges.isEmpty()) {
      return 0;
    }
    List<Slice> bounds = new ArrayList<>();
    List<Range> sliced = new ArrayList<>();
    try {
      for (KeyRange range : ranges) {
        Slice from = new Slice(range.from());
        Slice to = new Slice(range.to());
        bounds.addAll(List.of(from, to));
        sliced.add(new Range(from, to));
      }
      long[] sizes =
          use(
              open ->
                  open.getApproximateSizes(
                      sliced,
                      SizeApproximationFlag.INCLUDE_FILES,
                      SizeApproximationFlag.INCLUDE_MEMTABLES));
      return Arrays.stream(sizes).sum();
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
        unlogged.close();
        release.run();
      }
    } finally {
      lock.writeLock().unlock();
    }
  }

  private static Failure noTemporaryRoom(Exception cause) {
    return Failure.of(
            "cannot keep working data under %s: %s"
                .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()),
            cause)
        .and("Make room there, or name another folder: JAVA_OPTS=-Djava.io.tmpdir=FOLDER.");
  }

  private static void remove(Path folder) {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      LOG.warn("Cannot remove {}: {}", folder, e.getMessage());
    }
  }
}
