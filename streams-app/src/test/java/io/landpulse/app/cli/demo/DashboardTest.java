package io.landpulse.app.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.LONG;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.testing.Browser;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.schemas.Observation;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The demo's landscape and settings, in real Chromium. */
@Tag("slow")
class DashboardTest {
  private static final LocalDate PAUSE = LocalDate.of(2022, 6, 15);
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static final String PAINTED_DOTS =
      """
      const canvas = document.querySelector(".leaflet-overlay-pane canvas");
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((value, i) => i % 4 === 3 && value > 0).length;""";

  private final Landscape landscape = new Landscape(Demo.SEED);

  @Test
  void aViewerFiltersClicksAndSeesADroughtArrive(@TempDir Path data) throws Exception {
    Settings settings =
        Settings.parse(
            TestBroker.isolated(Districts.addTo(Demo.SETTINGS), "partitions: 2"), "demo");
    try (Browser page = new Browser();
        Service service = TestBroker.serve(settings, data)) {
      send(service, Landscape.START, Landscape.MONITOR_FROM);
      page.driver.get(service.url());
      page.see("#count", "No alerts yet");
      page.see("#date", "no results yet");
      page.see("#live", "^Live");
      send(service, Landscape.MONITOR_FROM, PAUSE);
      page.see("#patches", "0.96 ha confirmed");
      page.see("#ranking", "West watch 16%");

      page.find("#patches button").click();
      page.see("#details", "Patch of 0.96 ha[^~]*24 pixels");
      page.find("#details .link").click();
      page.see("#details", "Disturbed: cover lost[^~]*of a total loss[^~]*Confirmed on 2022-0[45]");
      page.see("#details", "Cover lost from 2022-0[34]-\\d\\d, with a mean change of 0[^~]*MODIS");
      assertThat(page.driver.findElements(By.cssSelector("#details canvas"))).hasSize(5);
      String shared = page.driver.getCurrentUrl();
      new Actions(page.driver).moveToElement(page.find("#map"), 0, -60).click().perform();
      page.see("#details", "Monitored, with no alert");
      page.find("#pixel").sendKeys(MARKUP + Keys.ENTER);
      page.see("#details h2", MARKUP.replace("(1)", "\\(1\\)"));
      page.see("#details", "Not monitored by recommended: the history has 1 valid");

      page.find("#details").sendKeys(Keys.ESCAPE);
      assertThat(page.find("#details").isDisplayed()).isFalse();
      assertThat(page.driver.switchTo().activeElement()).isEqualTo(page.find("#pixel"));

      page.see("#legend", "Not observed[^~]*Emergency");
      page.find("[value=confirmed]").click();
      page.see("#patches", "None for these filters");
      page.find("[value=confirmed]").click();
      page.find("#slider").sendKeys(Keys.HOME);
      page.see("#ranking", "West (normal|not observed) 0%");
      page.find("#slider").sendKeys(Keys.END);
      page.see("#date", "newest");
      // As when alerts are ahead of the summaries.
      page.driver.executeScript("location.hash += '&date=2022-07-15'");
      page.see("#date", "2022-07-20");
      page.see("#regions", "2022-06-11 to 2022-06-20[^~]*West watch");
      page.driver.executeScript("location.hash += '&date='");
      page.see("#date", "newest");

      page.find("#pixel").clear();
      page.find("#pixel").sendKeys(SimulatedScenes.pixel(21, 8).id() + Keys.ENTER);
      page.see("#details", "Monitored, with no alert");
      send(service, PAUSE, LocalDate.of(2022, 12, 1));
      page.see("#details", "Disturbed: cover declining");
      page.see("#news", "2022-(0[7-9]|1[01])-\\d\\d (confirmed|provisional), cover declining");
      page.see("#ranking", "East (watch|warning)");
      // Ground that is still bare stays on the map when the period no longer reaches its alert.
      page.driver.executeScript("location.hash += '&days=30&date=2025-01-01'");
      page.see("#count", "No alerts in view. Not recovered from before this period: \\d\\d alerts");
      assertThat(page.driver.executeScript(PAINTED_DOTS)).asInstanceOf(LONG).isGreaterThan(24 * 20);
      page.screenshot("standing");
      page.driver.get("about:blank");
      page.driver.get(shared);
      page.see("#details", "Disturbed");
      page.see("#count", "\\d+ alerts in view");
      page.screenshot("desktop");
      page.resize(390, 1900);
      page.driver.navigate().refresh();
      page.see("#details", "Disturbed");
      assertThat(
              page.driver.executeScript(
                  "return document.documentElement.scrollWidth <= innerWidth"))
          .isEqualTo(true);
      page.screenshot("phone");
      assertThat(page.errors()).isEmpty();

      service.close();
      page.see("#live", "Not live");
      page.find("[value=ended]").click();
      page.see("#problem", "may be out of date: the service does not answer");
    }
  }

  private void send(Service service, LocalDate from, LocalDate until) {
    try (Sender sender = new Sender(service.cluster())) {
      sender.send(
          Observation.of(
              null, MARKUP, Landscape.START, Map.of("red", 0.1, "swir1", 0.1, "swir2", 0.1)));
      landscape.dates().stream()
          .filter(date -> !date.isBefore(from) && date.isBefore(until))
          .forEach(
              date -> SimulatedScenes.pass(landscape, "simulated", date).forEach(sender::send));
      sender.awaitResults(count -> {});
    }
  }
}
