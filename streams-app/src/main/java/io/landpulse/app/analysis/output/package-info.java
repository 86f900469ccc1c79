/** What the analyses share to write their output: checked files, and parallel work in order. */
package io.landpulse.app.analysis.output;
