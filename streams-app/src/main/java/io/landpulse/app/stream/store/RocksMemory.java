package io.landpulse.app.stream.store;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** One memory budget for a service's stores and its index. Left alone, each would take its own. */
public final class RocksMemory implements AutoCloseable {
  /** The Streams property that hands this object to the {@link Setter}. */
  public static final String PROPERTY = "landpulse.rocksdb.memory";

  private static final double INDEX_SHARE = 0.5;
  // A write buffer takes memory in steps of this size. With RocksDB's 1 MB, the first write to each
  // of 64 partitions would take 64 MB.
  private static final int ARENA_BYTES = 16 << 10;

  // A write buffer's filter takes its memory even while the buffer is empty.
  private static final int MOST_FILTER_BYTES = 32 << 10;
  private static final int FILTERS_IN_BUDGET = 64;

  // Most of the state is a log that never changes. With RocksDB's 4, it is rewritten more often.
  private static final int SORTED_RUNS = 8;

  private final Cache cache;
  private final WriteBufferManager writeBuffers;
  private final long bytes;
  private final double filterBytes;

  /** Write buffers are charged to the cache, so the two share the budget. */
  public RocksMemory(int megabytes, int partitions) {
    RocksDB.loadLibrary();
    bytes = (long) megabytes << 20;
    // Each partition has two stores.
    filterBytes = Math.min(MOST_FILTER_BYTES, bytes / (2.0 * partitions * FILTERS_IN_BUDGET));
    // The cache can pass its capacity by the blocks that are in use.
    cache = new LRUCache(bytes - bytes / 8, -1, false, INDEX_SHARE);
    // Write buffers start to flush at this size. Writes go on meanwhile, so they need room above
    // it.
    writeBuffers = new WriteBufferManager(bytes * 3 / 8, cache);
  }

  /** Puts a database's blocks, indexes, filters and write buffers on this budget. */
  public void charge(Options options, BlockBasedTableConfig table) {
    table.setBlockCache(cache);
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    // A whole file's filter can be larger than a shard of the cache, and is then read again for
    // every key. In parts, it stays cached.
    table.setIndexType(IndexType.kTwoLevelIndexSearch);
    table.setPartitionFilters(true);
    table.setPinTopLevelIndexAndFilter(true);
    options.setTableFormatConfig(table);
    // Streams compresses nothing, and the state of a block is mostly zeros until it is fitted.
    options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    // Most keys that are read are not in the write buffer, which is slow to search.
    options.setMemtableWholeKeyFiltering(true);
    options.setMemtablePrefixBloomSizeRatio(filterBytes / options.writeBufferSize());
    options.setCompactionStyle(CompactionStyle.UNIVERSAL);
    options.setLevel0FileNumCompactionTrigger(SORTED_RUNS);
    options.setArenaBlockSize(ARENA_BYTES);
    options.setWriteBufferManager(writeBuffers);
  }

  public long budgetBytes() {
    return bytes;
  }

  /** Write buffers included. Synchronized, since asking a freed cache would crash the process. */
  public synchronized long usedBytes() {
    return cache.isOwningHandle() ? cache.getUsage() : 0;
  }

  /** No store may open after this. Those that are open keep the cache until they close. */
  @Override
  public synchronized void close() {
    writeBuffers.close();
    cache.close();
  }

  /** Kafka Streams makes one of these for each store that it opens. */
  public static final class Setter implements RocksDBConfigSetter {
    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
      RocksMemory memory = (RocksMemory) Objects.requireNonNull(configs.get(PROPERTY));
      memory.charge(options, (BlockBasedTableConfig) options.tableFormatConfig());
    }

    @Override
    public void close(String store, Options options) {
      // The cache and the manager outlive any one store.
    }
  }
}
