/** The detector of a monitor that names none. */
package io.landpulse.model.recommended;
