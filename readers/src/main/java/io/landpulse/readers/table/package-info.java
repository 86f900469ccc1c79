/** Reads delimited text and JSON rows, in the spellings that common tools write. */
package io.landpulse.readers.table;
