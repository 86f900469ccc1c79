/** The settings of the detector that a monitor has when it names none. */
package io.landpulse.model.recommended;
