/** Coordinate systems, and the areas that users give as boxes or GeoJSON. */
package io.landpulse.spatial.geo;
