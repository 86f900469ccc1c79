package io.landpulse.readers.raster;

import io.landpulse.readers.raster.Raster.Band;
import io.landpulse.readers.raster.Raster.SampleType;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The two TIFF tags in which GDAL keeps no-data and what it knows of each band. */
final class GdalTags {
  private GdalTags() {}

  /**
   * Parses the no-data value, and rounds it as pixels are rounded when they are read, so that the
   * two compare equal.
   */
  static @Nullable Double nodata(@Nullable String text, SampleType type, String name)
      throws RasterException {
    if (text == null || text.isBlank()) {
      return null;
    }
    double value = number(text, "no-data value", name);
    // The largest float is often printed with digits that round beyond it.
    if (type == SampleType.FLOAT32 && Math.abs(Math.abs(value) / Float.MAX_VALUE - 1) < 1e-6) {
      return Math.copySign(Float.MAX_VALUE, value);
    }
    return (double) (float) value;
  }

  static List<Band> bands(@Nullable String xml, int count, String name) throws RasterException {
    Map<String, String> items = xml == null || xml.isBlank() ? Map.of() : items(xml, name);
    Band[] bands = new Band[count];
    for (int band = 0; band < count; band++) {
      String description = items.get(band + " description");
      String scale = items.get(band + " scale");
      String offset = items.get(band + " offset");
      bands[band] =
          new Band(
              description == null ? null : unescape(description),
              scale == null ? null : number(scale, "scale", name),
              offset == null ? null : number(offset, "offset", name));
    }
    return List.of(bands);
  }

  private static Map<String, String> items(String xml, String name) throws RasterException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    Map<String, String> items = new HashMap<>();
    try {
      XMLStreamReader in = factory.createXMLStreamReader(new StringReader(xml.strip()));
      while (in.hasNext()) {
        if (in.next() == XMLStreamConstants.START_ELEMENT && in.getLocalName().equals("Item")) {
          String role = in.getAttributeValue(null, "role");
          if (role != null) {
            String key = in.getAttributeValue(null, "sample") + " " + role.toLowerCase(Locale.ROOT);
            items.put(key, in.getElementText());
          }
        }
      }
    } catch (XMLStreamException e) {
      // Ignoring the tag could lose a band's scale in silence.
      throw RasterException.damaged(name, "its GDAL_METADATA tag is not plain XML");
    }
    return items;
  }

  /** The metadata of a file with one described band. GDAL escapes values twice. */
  static String describe(String description) {
    return "<GDALMetadata><Item name=\"DESCRIPTION\" sample=\"0\" role=\"description\">"
        + escape(escape(description.replaceAll("\\p{Cc}", " ")))
        + "</Item></GDALMetadata>";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private static String unescape(String text) {
    return text.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
  }

  private static double number(String text, String what, String name) throws RasterException {
    String plain = text.strip().toLowerCase(Locale.ROOT);
    if (plain.contains("nan") || plain.contains("#ind")) {
      return Double.NaN;
    }
    if (plain.contains("inf")) {
      return plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    try {
      return Double.parseDouble(plain.replace(',', '.'));
    } catch (NumberFormatException e) {
      throw RasterException.damaged(name, "its " + what + " is not a number");
    }
  }
}
