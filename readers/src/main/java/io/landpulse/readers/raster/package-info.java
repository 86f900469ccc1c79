/** Reads rasters by window, from disk or the web, and writes GeoTIFFs. */
package io.landpulse.readers.raster;
