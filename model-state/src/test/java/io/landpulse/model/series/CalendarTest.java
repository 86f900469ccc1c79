package io.landpulse.model.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CalendarTest {
  @ParameterizedTest
  @CsvSource({
    "DAILY, 2020-02-28, 58",
    "DAILY, 2020-02-29, 59",
    "DAILY, 2020-03-01, 59",
    "DAILY, 2021-03-01, 59",
    "DAILY, 2020-12-31, 364",
    "SIXTEEN_DAY, 2000-02-18, 3",
    "SIXTEEN_DAY, 2000-02-17, 2",
    "SIXTEEN_DAY, 2020-12-31, 22",
    "EIGHT_DAY, 2020-12-31, 45",
    "DEKAD, 2020-01-10, 0",
    "DEKAD, 2020-01-11, 1",
    "DEKAD, 2020-01-31, 2",
    "MONTHLY, 2020-12-31, 11"
  })
  void placesADateInItsSlot(Calendar calendar, LocalDate date, int slot) {
    assertThat(calendar.time((int) date.toEpochDay()))
        .isEqualTo(date.getYear() * calendar.slots() + slot);
  }

  @ParameterizedTest
  @EnumSource
  void stepsTileTimeWithoutGapOrOverlap(Calendar calendar) {
    for (int day = -800; day < 2000; day++) {
      int start = calendar.stepStart(day);
      int end = calendar.stepEnd(day);
      assertThat(day).isBetween(start, end);
      assertThat(calendar.stepStart(end + 1)).isEqualTo(end + 1);
      assertThat(calendar.time(calendar.day(calendar.time(day)))).isEqualTo(calendar.time(end));
    }
  }
}
