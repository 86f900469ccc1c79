package io.landpulse.model.clearing;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.schemas.Alert.Kind;
import io.landpulse.schemas.Alert.Status;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The life of one pixel's alerts. Intact ground can get a decline or a loss. Ground under a decline
 * is still watched for a loss, which is an alert of its own. Lost ground raises nothing more until
 * it has regrown, which ends both.
 *
 * <pre>
 * EvidenceRun of change, EvidenceRun of bare ground, f32 last loss,
 * u8 bits (1 provisional, 2 decline, 4 loss, 8 has had a break, 16 the run has had its provisional),
 * then what the bits name: AlertState and varint faded; AlertState; AlertState;
 * i32 first break, i32 first and i32 last day of the last disturbance; and with 2 or 4, Regrowth
 * </pre>
 */
final class CoverAlerts {
  private static final int HAS_PROVISIONAL = 1;
  private static final int HAS_DECLINE = 2;
  private static final int HAS_LOSS = 4;
  private static final int HAS_HAD_BREAK = 8;
  private static final int RUN_HAS_ALERTED = 16;

  private static final double SUSPECT_SHARE = 0.5;
  // A confirmed alert is revised only once its change has grown by half.
  private static final double STRONGER = 1.5;
  // Bare ground must have shown for about one full observation to make a loss of a first alert.
  private static final double LEAST_BARE_EVIDENCE = 0.9;

  /** The rules, and where a pixel's alerts go. */
  record Outlet(MonitorRules rules, double gain, AlertState.Sink sink) {}

  /** The day of the first confirmation. */
  int firstBreak = AlertState.NEVER;

  private final EvidenceRun change = new EvidenceRun();
  private final EvidenceRun bare = new EvidenceRun();
  private float lastLoss;
  private boolean runHasAlerted;
  private @Nullable AlertState provisional;
  private int faded;
  private @Nullable AlertState decline;
  private @Nullable AlertState loss;
  private @Nullable Regrowth regrowth;
  // A new baseline leaves these days out, or it would take the disturbance for normal.
  private int disturbedFrom = Integer.MAX_VALUE;
  private int disturbedTo = Integer.MAX_VALUE;

  /** The gravest alert that stands, if any. */
  @Nullable AlertState standing() {
    return loss != null ? loss : decline;
  }

  /** Whether no alert stands and none is building up. */
  boolean isCalm() {
    return change.isEmpty() && provisional == null && standing() == null;
  }

  /** The first day that a new baseline must not learn from, since a change may have begun then. */
  int firstSuspectDay() {
    return change.isEmpty() ? Integer.MAX_VALUE : change.firstDay();
  }

  boolean wasDisturbedOn(int day) {
    return day >= disturbedFrom && day <= disturbedTo;
  }

  /** The sum of evidence of a change. While an alert stands, it is the sum that confirmed it. */
  double statistic() {
    return change.sum();
  }

  private EvidenceRun watchedRun() {
    return standing() == null ? change : bare;
  }

  void follow(int pixel, Sighting seen, Outlet out) {
    addEvidence(seen);
    Kind gravest = loss == null ? Kind.DECLINE : Kind.LOSS;
    if (regrowth != null
        && regrowth.follow(seen, Math.min(seen.loss, lastLoss), gravest, out.rules())) {
      end(pixel, seen.day, regrowth.normalSince(), out.sink());
    } else if (loss != null) {
      loss = strengthened(pixel, loss, seen, out);
    } else {
      watch(pixel, seen, out);
    }
    lastLoss = (float) seen.loss;
  }

  private void addEvidence(Sighting seen) {
    double evidence = Math.min(seen.sigmas, Sighting.CLIP) - Sighting.DRIFT;
    if (standing() != null) {
      change.include(seen);
    } else if (evidence > 0 || seen.baseline.measure.screensCloud()) {
      change.add(seen, seen.weight * evidence, seen.isDrastic());
    } else {
      // Cloud cannot make bare ground look green, so a normal value counts for more where it is
      // common.
      change.add(seen, (3 - 2 * seen.baseline.weightAgainstCloud(seen.day)) * evidence, false);
    }
    if (loss == null && seen.isBare()) {
      bare.add(seen, seen.weight, seen.baseline.measure.screensCloud());
    } else if (loss == null) {
      bare.clear();
    }
    runHasAlerted &= !watchedRun().isEmpty();
  }

  private void watch(int pixel, Sighting seen, Outlet out) {
    EvidenceRun run = watchedRun();
    boolean isAnomalous = decline == null ? seen.isAnomalous() : seen.isBare();
    // An alert is known by its pixel and its first day, so a loss cannot open on its decline's.
    boolean mayOpen = decline == null || seen.day > decline.dates().opened();
    if (mayOpen && run.sum() > seen.threshold) {
      confirm(pixel, seen, out);
    } else if (provisional != null) {
      fade(pixel, provisional, isAnomalous, seen.day, out);
    } else if (mayOpen
        && isAnomalous
        && !runHasAlerted
        && (seen.isDrastic() || run.sum() > SUSPECT_SHARE * seen.threshold)) {
      Kind kind = seen.isBare() ? Kind.LOSS : Kind.DECLINE;
      provisional =
          describe(
              kind,
              new AlertState.Dates(seen.day, seen.day, run.firstDay(), AlertState.NEVER),
              run,
              seen,
              out);
      faded = 0;
      runHasAlerted = true;
      out.sink().accept(pixel, provisional);
    } else if (decline != null) {
      decline = strengthened(pixel, decline, seen, out);
    }
  }

  private void fade(int pixel, AlertState alert, boolean isAnomalous, int day, Outlet out) {
    faded = isAnomalous ? 0 : faded + 1;
    if (faded >= out.rules().fadeObservations()
        || day - alert.dates().opened() > out.rules().expiryDays()) {
      out.sink().accept(pixel, alert.turn(Status.RETRACTED, day));
      provisional = null;
    }
  }

  private void confirm(int pixel, Sighting seen, Outlet out) {
    EvidenceRun run = watchedRun();
    int opened = provisional == null ? seen.day : provisional.dates().opened();
    int firstSeen =
        provisional == null
            ? run.firstDay()
            : Math.min(run.firstDay(), provisional.dates().firstSeen());
    boolean isLoss = decline != null || looksLost(seen);
    AlertState alert =
        describe(
            isLoss ? Kind.LOSS : Kind.DECLINE,
            new AlertState.Dates(opened, seen.day, firstSeen, seen.day),
            run,
            seen,
            out);
    if (standing() == null) {
      regrowth = new Regrowth(seen.loss, seen.day);
      disturbedFrom = firstSeen;
      disturbedTo = Integer.MAX_VALUE;
    } else {
      // From here on, the means are those of the loss.
      change.copy(bare);
    }
    if (isLoss) {
      loss = alert;
    } else {
      decline = alert;
    }
    provisional = null;
    runHasAlerted = false;
    firstBreak = firstBreak == AlertState.NEVER ? seen.day : firstBreak;
    out.sink().accept(pixel, alert);
  }

  /** Whether this observation and the last show bare ground, on average. */
  private boolean looksLost(Sighting seen) {
    return bare.sum() >= LEAST_BARE_EVIDENCE
        && (seen.loss + lastLoss) / 2 > Sighting.BARE_SHARE * seen.baseline.total();
  }

  private AlertState strengthened(int pixel, AlertState alert, Sighting seen, Outlet out) {
    if (!seen.isAnomalous()
        || Math.abs(change.meanDeparture()) < STRONGER * Math.abs(alert.figures().change())) {
      return alert;
    }
    AlertState stronger =
        describe(
            Objects.requireNonNull(alert.figures().kind()),
            alert.dates().on(seen.day),
            change,
            seen,
            out);
    out.sink().accept(pixel, stronger);
    return stronger;
  }

  private void end(int pixel, int day, int normalSince, AlertState.Sink sink) {
    if (provisional != null) {
      sink.accept(pixel, provisional.turn(Status.RETRACTED, day));
    }
    Stream.of(decline, loss)
        .filter(Objects::nonNull)
        .forEach(alert -> sink.accept(pixel, alert.turn(Status.ENDED, day)));
    provisional = null;
    decline = null;
    loss = null;
    regrowth = null;
    disturbedTo = normalSince - 1;
    change.clear();
    bare.clear();
  }

  private static AlertState describe(
      Kind kind, AlertState.Dates dates, EvidenceRun run, Sighting seen, Outlet out) {
    boolean isConfirmed = dates.confirmed() != AlertState.NEVER;
    LossMeasure measure = seen.baseline.measure;
    float departure = (float) run.meanDeparture();
    float confidence = Confidence.of(measure, isConfirmed, run.meanSigmas() / out.gain());
    return new AlertState(
        isConfirmed ? Status.CONFIRMED : Status.PROVISIONAL,
        measure.clearing < 0,
        dates,
        new AlertState.Figures(
            departure,
            (float) run.sum(),
            (float) seen.threshold,
            measure.bits,
            confidence,
            departure,
            kind,
            ""));
  }

  /** Gives each alert as it stands. */
  void restate(int pixel, AlertState.Sink out) {
    if (decline != null) {
      out.accept(pixel, decline);
    }
    if (loss != null) {
      out.accept(pixel, loss);
    }
    if (provisional != null) {
      out.accept(pixel, provisional);
    }
  }

  void write(ByteWriter out) {
    change.write(out);
    bare.write(out);
    out.f32(lastLoss);
    out.u8(
        (provisional == null ? 0 : HAS_PROVISIONAL)
            | (decline == null ? 0 : HAS_DECLINE)
            | (loss == null ? 0 : HAS_LOSS)
            | (firstBreak == AlertState.NEVER ? 0 : HAS_HAD_BREAK)
            | (runHasAlerted ? RUN_HAS_ALERTED : 0));
    if (provisional != null) {
      provisional.write(out);
      out.varint(faded);
    }
    if (decline != null) {
      decline.write(out);
    }
    if (loss != null) {
      loss.write(out);
    }
    if (firstBreak != AlertState.NEVER) {
      out.i32(firstBreak).i32(disturbedFrom).i32(disturbedTo);
    }
    if (regrowth != null) {
      regrowth.write(out);
    }
  }

  void read(ByteReader in) {
    change.read(in);
    bare.read(in);
    lastLoss = in.f32();
    int parts = in.u8();
    runHasAlerted = (parts & RUN_HAS_ALERTED) != 0;
    if ((parts & HAS_PROVISIONAL) != 0) {
      provisional = AlertState.read(in);
      faded = (int) in.varint();
    }
    decline = (parts & HAS_DECLINE) != 0 ? AlertState.read(in) : null;
    loss = (parts & HAS_LOSS) != 0 ? AlertState.read(in) : null;
    if ((parts & HAS_HAD_BREAK) != 0) {
      firstBreak = in.i32();
      disturbedFrom = in.i32();
      disturbedTo = in.i32();
    }
    regrowth = standing() == null ? null : Regrowth.read(in);
  }
}
