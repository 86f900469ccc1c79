/** The command that runs the benchmarks and prints their tables. */
package io.landpulse.benchmarks.table;
