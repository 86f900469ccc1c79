/** JMH benchmarks of fits and steps, with all state in memory. */
package io.landpulse.benchmarks.memory;
