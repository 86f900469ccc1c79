package io.landpulse.readers.stac;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.testing.FuzzTarget;
import io.landpulse.readers.testing.TestSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A STAC document, whose items become scenes. No link or asset is opened. */
public final class StacTarget implements FuzzTarget {
  private static final ReaderSettings NDVI = TestSettings.watching("ndvi");
  private static final String TIME = "datetime: '2023-05-01T10:20:00Z', ";

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            Items.item(
                "S2B_MSIL2A_20230430T235619_N0509_R030_T56LLM_20230501T011500",
                TIME + "'s2:processing_baseline': '05.09', 'earthsearch:boa_offset_applied': true",
                "'raster:bands': [{scale: 0.0001, offset: -0.1, nodata: 0}], 'proj:epsg': 32756",
                "red",
                "nir",
                "scl"),
            Items.item(
                "LC08_L2SP_199024_20230501_20230509_02_T1",
                TIME + "platform: 'landsat-8', 'proj:code': 'EPSG:32631'",
                "alternate: {s3: {href: 's3://bucket/a.tif'}}",
                "red",
                "nir08",
                "qa_pixel"),
            Items.item(
                "MOD13Q1.A2023113.h18v03.061.2023130000000",
                "start_datetime: '2023-04-23', created: '2023-05-10 00:00:00+01:00'",
                "'raster:scale': 0.0001",
                "250m_16_days_NDVI",
                "250m_16_days_pixel_reliability"),
            Items.item(
                "a",
                TIME + "'eo:cloud_cover': 3",
                "bands: [{name: 'red'}, {'eo:common_name': 'nir', nodata: 'nan'}]",
                "image"))
        .flatMap(item -> Stream.of(item.toString(), "{\"features\":[" + item + "]}"))
        .map(text -> text.getBytes(UTF_8))
        .toList();
  }

  @Override
  public boolean run(byte[] input) {
    List<JsonNode> items = new ArrayList<>();
    try {
      StacJson.read(new ByteArrayInputStream(input), items::add);
      for (JsonNode json : items) {
        StacItem item = new StacItem(json, Items.REMOTE);
        item.identity();
        new SceneResolver(NDVI).scene(item);
      }
      return !items.isEmpty();
    } catch (IOException refusal) {
      return false;
    }
  }
}
