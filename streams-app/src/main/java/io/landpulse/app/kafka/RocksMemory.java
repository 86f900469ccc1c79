package io.landpulse.app.kafka;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** One memory budget for all of a service's stores. Left alone, each would take its own. */
public final class RocksMemory implements AutoCloseable {
  /** The Streams property that hands this object to the {@link Setter}. */
  static final String PROPERTY = "landpulse.rocksdb.memory";

  private static final double INDEX_SHARE = 0.1;
  // A write buffer takes memory in steps of this size. With RocksDB's 1 MB, the first write to each
  // of 64 partitions would take 64 MB.
  private static final int ARENA_BYTES = 16 << 10;

  private final Cache cache;
  private final WriteBufferManager writeBuffers;

  /** Write buffers are charged to the cache, so the two share the budget. */
  public RocksMemory(int megabytes) {
    RocksDB.loadLibrary();
    long bytes = (long) megabytes << 20;
    // The cache can pass its capacity by the blocks that are in use.
    cache = new LRUCache(bytes - bytes / 8, -1, false, INDEX_SHARE);
    // This is where flushing starts. Writes go on meanwhile, so they need room above it.
    writeBuffers = new WriteBufferManager(bytes * 3 / 8, cache);
  }

  /** To be called after the stores have closed. */
  @Override
  public void close() {
    writeBuffers.close();
    cache.close();
  }

  /** Kafka Streams makes one of these for each store that it opens. */
  public static final class Setter implements RocksDBConfigSetter {
    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
      RocksMemory memory = (RocksMemory) Objects.requireNonNull(configs.get(PROPERTY));
      BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
      table.setBlockCache(memory.cache);
      table.setCacheIndexAndFilterBlocks(true);
      table.setCacheIndexAndFilterBlocksWithHighPriority(true);
      options.setTableFormatConfig(table);
      // Streams compresses nothing, and the state of a block is mostly zeros until it is fitted.
      options.setCompressionType(CompressionType.LZ4_COMPRESSION);
      options.setArenaBlockSize(ARENA_BYTES);
      options.setWriteBufferManager(memory.writeBuffers);
    }

    @Override
    public void close(String store, Options options) {
      // The cache and the manager outlive any one store.
    }
  }
}
