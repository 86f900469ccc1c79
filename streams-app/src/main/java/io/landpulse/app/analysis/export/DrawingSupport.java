package io.landpulse.app.analysis.export;

import org.jspecify.annotations.Nullable;

/** How much this Java can draw. It names no class of AWT, which may be missing. */
enum DrawingSupport {
  ALL(null),
  NO_TEXT(
      "no quick look was drawn, since this Java cannot draw text. Install fontconfig and a font; on"
          + " Debian or Ubuntu: apt-get install fontconfig fonts-dejavu-core libharfbuzz0b"),
  // The TIFF library needs ImageIO from java.desktop, though none of its native code.
  NOTHING(
      "only the tables were written, since maps need the module java.desktop, which this Java"
          + " lacks. Install a full runtime, such as default-jre on Debian or Ubuntu");

  /** What is left out, and what to install. */
  final @Nullable String warning;

  DrawingSupport(@Nullable String warning) {
    this.warning = warning;
  }

  static DrawingSupport available() {
    // Otherwise a DISPLAY that is set but out of reach would stop the drawing.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    if (ModuleLayer.boot().findModule("java.desktop").isEmpty()) {
      return NOTHING;
    }
    try {
      QuickLook.tryText();
      return ALL;
    } catch (RuntimeException | LinkageError | InternalError e) {
      // Which of these comes depends on the Java, and on which library or font is missing.
      return NO_TEXT;
    }
  }
}
