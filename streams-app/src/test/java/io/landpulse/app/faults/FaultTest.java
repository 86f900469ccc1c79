package io.landpulse.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.testing.Clearings;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Breaks real processes under simulated load, and compares what they commit with an unbroken run.
 * By default each kind of fault strikes once. {@code -Dlandpulse.faults=200} asks for at least that
 * many of all kinds, in an order that {@code -Dlandpulse.seed} picks.
 */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 4 * 3600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class FaultTest {
  private static final int ASKED = Integer.getInteger("landpulse.faults", 0);
  private static final long SEED = Long.getLong("landpulse.seed", 1);
  private static final Duration FREEZE = Duration.ofSeconds(10);
  // Timeouts shorter than a freeze, so that the frozen instance wakes up fenced.
  private static final String SERVICE =
      "service: {threads: 1, standbyReplicas: 1, sessionTimeoutSeconds: 6,"
          + " transactionTimeoutSeconds: 8, rocksdbMegabytes: 16, replication: %d}\n";

  private enum Fault {
    FREEZE,
    ADD,
    KILL,
    REMOVE,
    WIPE,
    KILL_BROKER,
    KILL_LEADER,
    KILL_COORDINATOR
  }

  private static final List<Fault> OF_INSTANCES =
      List.of(Fault.FREEZE, Fault.ADD, Fault.KILL, Fault.REMOVE, Fault.WIPE);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path directory;

  private final Random random = new Random(SEED);
  private final Load load = new Load(SEED, new Topics(Topics.DEFAULT_PREFIX));
  private final List<Child> instances = new ArrayList<>();
  private final List<Long> struck = new ArrayList<>();
  private final Map<CommittedReader, Long> newest = new HashMap<>();
  private Children children;
  private Child broker;
  private ThreeBrokers brokers;
  private int port;
  private int named;
  private Feed feed;
  private boolean cohortSent;
  private boolean addedOneWorked;

  @Test
  void onTheBuiltInBroker() throws Exception {
    port = Ports.free("127.0.0.1", 0, "");
    try (Children started = new Children(directory)) {
      children = started;
      startBroker();
      checkEveryStageWasStruck(run(2, plan(Fault.KILL_BROKER)));
    }
  }

  /** Unless more faults are asked for, only brokers are killed, under one instance. */
  @Test
  void onThreeBrokers() throws Exception {
    try (Children started = new Children(directory);
        ThreeBrokers three = new ThreeBrokers(directory, started)) {
      children = started;
      brokers = three;
      if (ASKED == 0) {
        run(1, List.of(Fault.KILL_LEADER, Fault.KILL_COORDINATOR));
      } else {
        checkEveryStageWasStruck(run(2, plan(Fault.KILL_LEADER, Fault.KILL_COORDINATOR)));
      }
    }
  }

  /** Fails if any result is lost, repeated or changed. */
  private Results run(int atFirst, List<Fault> plan) throws Exception {
    Files.writeString(
        directory.resolve("faults.yaml"),
        Load.monitors(directory) + SERVICE.formatted(brokers == null ? 1 : 3));
    while (named < atFirst) {
      startInstance("i" + named++);
    }
    for (Child instance : instances) {
      children.awaitLog(instance, "Ready");
    }
    try (Cluster cluster = Cluster.connect(bootstrap(), load.topics());
        Feed opened = new Feed(cluster, load);
        var alerts = new CommittedReader(cluster, load.topics().alerts(), Map.of());
        var patches = new CommittedReader(cluster, load.topics().patches(), Map.of())) {
      feed = opened;
      // A plan without the freeze is short, so it starts where patches already stand.
      boolean cohort = plan.contains(Fault.FREEZE);
      feed.sendUpTo(Load.HISTORY + (cohort ? 0 : 60));
      feed.start();
      children.await("every instance to work", () -> working().size() == atFirst);
      if (cohort) {
        feed.send(load.cohort(true));
        feed.drain(children);
      }
      for (Fault fault : plan) {
        awaitResults(alerts);
        awaitResults(patches);
        strike(fault, cluster);
      }
      awaitWork();
      int steps = feed.stop();
      feed.drain(children);
      Results results = new Results(cluster);
      for (Child instance : instances) {
        children.awaitLog(instance, "Ready");
        addedOneWorked |= isAdded(instance) && instance.observations() > 0;
        children.kill(instance);
      }
      System.out.printf("Seed %d, %d faults, %d dates: %s%n", SEED, struck.size(), steps, results);
      if (brokers != null) {
        brokers.awaitAllCopies(cluster);
      }
      results.assertSameAs(
          Unbroken.run(bootstrap(), directory.resolve("unbroken"), children, SEED, steps, cohort));
      return results;
    }
  }

  private void checkEveryStageWasStruck(Results results) {
    assertThat(addedOneWorked).as("an added instance got work").isTrue();
    assertThat(
            results.inOrder.stream()
                .map(Clearings::parse)
                .filter(a -> a.monitor().equals("cohort") && a.status() == Alert.Status.CONFIRMED)
                .map(Alert::pixel)
                .distinct()
                .count())
        .as("pixels first fitted at the freeze, and then cleared")
        .isEqualTo(Load.COHORT);
    assertThat(results.late).anyMatch(json -> json.contains("\"retracted\""));
    for (int i = 0; i + 3 < struck.size(); i++) {
      long from = struck.get(i);
      long to = struck.get(i + 3);
      assertThat(results.alertTimes)
          .as("alerts after fault " + i)
          .anyMatch(t -> t > from && t < to);
      assertThat(results.patchTimes)
          .as("patches after fault " + i)
          .anyMatch(t -> t > from && t < to);
    }
  }

  /** Whole rounds of every kind, so that two or three instances run. */
  private List<Fault> plan(Fault... ofBrokers) {
    List<Fault> kinds = Stream.concat(OF_INSTANCES.stream(), Stream.of(ofBrokers)).toList();
    List<Fault> plan = new ArrayList<>(kinds);
    while (plan.size() < ASKED) {
      List<Fault> round = new ArrayList<>(kinds);
      Collections.shuffle(round, random);
      int add = round.indexOf(Fault.ADD);
      int remove = round.indexOf(Fault.REMOVE);
      if (remove < add) {
        Collections.swap(round, add, remove);
      }
      plan.addAll(round);
    }
    return plan;
  }

  /** Faults may overlap, but not so that a stage stays down through more than three of them. */
  private void awaitResults(CommittedReader reader) throws Exception {
    if (struck.size() < 3) {
      return;
    }
    long since = struck.get(struck.size() - 3);
    children.await(
        "results after fault " + (struck.size() - 2),
        () -> {
          for (var batch = reader.poll(); batch.iterator().hasNext(); batch = reader.poll()) {
            batch.forEach(record -> newest.merge(reader, record.timestamp(), Math::max));
            if (newest.get(reader) > since) {
              break;
            }
          }
          return newest.getOrDefault(reader, 0L) > since;
        });
  }

  private void strike(Fault fault, Cluster cluster) throws Exception {
    if (fault == Fault.KILL_BROKER) {
      // By design, serve exits if there is no broker when it starts.
      for (Child instance : instances) {
        children.awaitLog(instance, "Taking partitions");
      }
    }
    List<Child> working = awaitWork();
    // The oldest goes, so that added instances have to take over.
    Child victim = working.get(fault == Fault.REMOVE ? 0 : random.nextInt(working.size()));
    Thread.sleep(random.nextInt(200));
    struck.add(System.currentTimeMillis());
    System.out.printf(
        "Fault %d at %d s: %s, with %s at work%n",
        struck.size(), (System.currentTimeMillis() - struck.get(0)) / 1000, fault, victim.name);
    switch (fault) {
      case FREEZE -> freeze(victim);
      case ADD -> startInstance("i" + named++);
      case REMOVE -> {
        instances.remove(victim);
        children.terminate(victim);
      }
      case KILL, WIPE -> {
        instances.remove(victim);
        children.kill(victim);
        if (fault == Fault.WIPE) {
          Path state = directory.resolve(victim.name).resolve("state");
          assertThat(state).isNotEmptyDirectory();
          Utils.delete(state.toFile());
        }
        startInstance(victim.name);
      }
      case KILL_BROKER -> {
        children.kill(broker);
        startBroker();
      }
      case KILL_LEADER -> System.out.println("Killed " + brokers.killLeader(cluster, random));
      case KILL_COORDINATOR -> System.out.println("Killed " + brokers.killCoordinator(cluster));
    }
  }

  private void freeze(Child victim) throws Exception {
    if (!cohortSent) {
      cohortSent = true;
      long before = victim.observations();
      feed.send(load.cohort(false));
      children.await("the first fits to begin", () -> victim.observations() > before + 100);
    }
    victim.signal("STOP");
    long end = System.nanoTime() + FREEZE.toNanos();
    Thread.sleep(500);
    assertThat(victim.observations()).as("the answer of a frozen process").isEqualTo(-1);
    children.await("the thaw", () -> System.nanoTime() > end);
    victim.signal("CONT");
  }

  /** Waits until commits go on, and returns the instances that are processing observations. */
  private List<Child> awaitWork() throws Exception {
    List<Child> working = new ArrayList<>();
    children.await(
        "commits to go on after fault " + struck.size(),
        () -> {
          long before = feed.committed();
          List<Child> busy = working();
          return before >= 0 && feed.committed() > before && working.addAll(busy);
        });
    addedOneWorked |= working.stream().anyMatch(FaultTest::isAdded);
    return working;
  }

  private List<Child> working() throws Exception {
    Map<Child, Long> before = new HashMap<>();
    for (Child instance : instances) {
      before.put(instance, instance.observations());
    }
    Thread.sleep(500);
    List<Child> working = new ArrayList<>();
    for (Child instance : instances) {
      if (before.get(instance) >= 0 && instance.observations() > before.get(instance)) {
        working.add(instance);
      }
    }
    return working;
  }

  private static boolean isAdded(Child instance) {
    return !List.of("i0", "i1").contains(instance.name);
  }

  private void startBroker() throws Exception {
    broker = children.start("broker", "broker", directory.resolve("broker"), port);
    children.awaitLog(broker, Child.BROKER_READY);
  }

  private void startInstance(String name) throws Exception {
    List<Object> args = new ArrayList<>(List.of("serve", "--bootstrap", bootstrap(), "--port", 0));
    args.addAll(List.of("--config", directory.resolve("faults.yaml")));
    args.addAll(List.of("--data-dir", directory.resolve(name)));
    // Some have a name in the group, and the others make one up.
    if (name.matches(".*[13579]")) {
      args.addAll(List.of("--instance-id", name));
    }
    instances.add(children.start(name, args.toArray()));
  }

  private String bootstrap() {
    return brokers == null ? "127.0.0.1:" + port : brokers.bootstrap();
  }
}
