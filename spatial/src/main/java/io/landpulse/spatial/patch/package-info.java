/** Joins neighbouring alert pixels into patches, and keeps those in step with their alerts. */
package io.landpulse.spatial.patch;
