package io.landpulse.app.stream.store;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiPredicate;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A RocksDB in a temporary folder, which is removed on closing and on Ctrl-C. */
final class TemporaryRocks implements ByteStore, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TemporaryRocks.class);
  private static final long LARGE_VALUE = 4096;

  private interface Call<T extends @Nullable Object> {
    T run() throws RocksDBException;
  }

  private final Thread hook = new Thread(this::remove, "landpulse-store-stop");
  // A call into a closed RocksDB crashes the process, and workers may outlive a failed command.
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Path folder;
  private final Options options;
  private final WriteOptions writing;
  private final RocksDB db;
  private boolean closed;

  TemporaryRocks() {
    try {
      folder = Files.createTempDirectory("landpulse-store-");
    } catch (IOException e) {
      throw failure(e);
    }
    RocksDB.loadLibrary();
    // Blocks are written once, so they lie in blob files, which compaction does not copy.
    options =
        new Options()
            .setCreateIfMissing(true)
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setEnableBlobFiles(true)
            .setMinBlobSize(LARGE_VALUE)
            .setBlobCompressionType(CompressionType.LZ4_COMPRESSION)
            .setMaxOpenFiles(512)
            .setAvoidFlushDuringShutdown(true);
    writing = new WriteOptions().setDisableWAL(true);
    try {
      db = RocksDB.open(options, folder.toString());
    } catch (RocksDBException e) {
      deleteFolder();
      throw failure(e);
    }
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return this.<byte @Nullable []>whileOpen(() -> db.get(key));
  }

  @Override
  public void put(byte[] key, byte[] value) {
    whileOpen(
        () -> {
          db.put(writing, key, value);
          return true;
        });
  }

  @Override
  public void delete(byte[] key) {
    whileOpen(
        () -> {
          db.delete(writing, key);
          return true;
        });
  }

  @Override
  public void scan(byte[] from, byte[] toInclusive, BiPredicate<byte[], byte[]> visitor) {
    whileOpen(
        () -> {
          try (RocksIterator entries = db.newIterator()) {
            for (entries.seek(from); entries.isValid(); entries.next()) {
              byte[] key = entries.key();
              if (Arrays.compareUnsigned(key, toInclusive) > 0
                  || !visitor.test(key, entries.value())) {
                break;
              }
            }
            entries.status();
          }
          return true;
        });
  }

  private <T extends @Nullable Object> T whileOpen(Call<T> call) {
    Lock shared = lock.readLock();
    shared.lock();
    try {
      if (closed) {
        throw Failure.of("stopped before the work was through", null);
      }
      return call.run();
    } catch (RocksDBException e) {
      throw failure(e);
    } finally {
      shared.unlock();
    }
  }

  private static Failure failure(Exception cause) {
    return Failure.of(
            "cannot keep working data under %s: %s"
                .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()),
            cause)
        .and("Make room there, or name another folder: JAVA_OPTS=-Djava.io.tmpdir=FOLDER.");
  }

  private void remove() {
    Lock sole = lock.writeLock();
    sole.lock();
    try {
      if (!closed) {
        closed = true;
        db.close();
        writing.close();
        options.close();
        deleteFolder();
      }
    } finally {
      sole.unlock();
    }
  }

  private void deleteFolder() {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      LOG.warn("Cannot remove {}: {}", folder, e.getMessage());
    }
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      LOG.debug("The process is already ending", e);
    }
  }
}
