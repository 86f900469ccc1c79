package io.landpulse.readers.raster;

import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.fetch.WebAddresses;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A remote file, read in pages by few range requests. */
final class HttpBytes implements ByteSource {
  private static final int PAGE = 32 << 10;
  private static final int PAGES_A_REQUEST = 128;
  private static final int PAGES_KEPT = PAGES_A_REQUEST + 32;
  private static final int MOST_AHEAD = 32;

  private final URI location;
  private final RemoteAccess access;
  private final long size;
  private final @Nullable String tag;

  // The pages of the last request must all stay, so the least recently used are dropped first.
  private final Map<Long, byte[]> pages = new LinkedHashMap<>(16, 0.75f, true);
  private long nextPage = -1;
  private int ahead;

  private HttpBytes(URI location, RemoteAccess access, Fetcher.FileRange head) {
    this.location = location;
    this.access = access;
    size = head.total();
    tag = head.tag();
    keep(0, head.bytes());
  }

  /** Opens a remote file, or returns null if its server ignores ranges. */
  static @Nullable HttpBytes open(URI location, RemoteAccess access) throws IOException {
    Fetcher.FileRange head = access.fetcher().range(location, access.signer(), 0, 2 * PAGE);
    return head == null ? null : new HttpBytes(location, access, head);
  }

  @Override
  public String name() {
    return WebAddresses.shown(location);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(long position, byte[] into, int offset, int length, long until)
      throws IOException {
    if (position < 0 || position > size - length) {
      throw RasterException.cutShort(this);
    }
    for (int done = 0; done < length; ) {
      long at = position + done;
      byte[] page = pages.get(at / PAGE);
      if (page == null) {
        fetch(at / PAGE, (Math.max(until, position + length) - 1) / PAGE);
        continue;
      }
      int count = Math.min(length - done, page.length - (int) (at % PAGE));
      System.arraycopy(page, (int) (at % PAGE), into, offset + done, count);
      done += count;
    }
  }

  private void fetch(long first, long last) throws IOException {
    // A caller that reads page after page is likely to go on, so the read-ahead grows.
    ahead = first == nextPage ? Math.min(MOST_AHEAD, 2 * ahead + 1) : 0;
    long end = Math.min(Math.max(last, first + ahead) + 1, first + PAGES_A_REQUEST);
    while (pages.containsKey(end - 1)) {
      end--;
    }
    int length = (int) (Math.min(end * PAGE, size) - first * PAGE);
    Fetcher.FileRange part =
        access.fetcher().range(location, access.signer(), first * PAGE, length);
    if (part == null
        || part.total() != size
        || (tag != null && part.tag() != null && !tag.equals(part.tag()))) {
      throw new RasterException(name(), "the file changed while it was read; try again");
    }
    nextPage = end;
    keep(first, part.bytes());
  }

  private void keep(long first, byte[] bytes) {
    for (int at = 0; at < bytes.length; at += PAGE) {
      pages.put(
          first + at / PAGE, Arrays.copyOfRange(bytes, at, Math.min(at + PAGE, bytes.length)));
    }
    while (pages.size() > PAGES_KEPT) {
      pages.remove(pages.keySet().iterator().next());
    }
  }

  @Override
  public void close() {
    pages.clear();
  }
}
