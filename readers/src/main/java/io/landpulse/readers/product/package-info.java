/** Lists the sensor products that landpulse knows, with their band names, scaling and masks. */
package io.landpulse.readers.product;
