/** Shows the progress of long work, and formats the counts of a summary. */
package io.landpulse.readers.progress;
