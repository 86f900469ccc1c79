/** Each instance's index of the newest results, by place, date and subject. */
package io.landpulse.app.web.index;
