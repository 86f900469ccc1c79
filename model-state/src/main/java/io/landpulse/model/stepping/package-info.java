/** Takes events into their cells, steps the models, and replays the cells that had late data. */
package io.landpulse.model.stepping;
