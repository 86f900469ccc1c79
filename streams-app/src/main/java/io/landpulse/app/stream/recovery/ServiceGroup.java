package io.landpulse.app.stream.recovery;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** The service's consumer group, in which a stopped instance stays until its session ends. */
record ServiceGroup(Cluster cluster) {

  /** Removes every member, so that partitions are assigned anew. Those that run join again. */
  void dismiss() {
    Admin admin = cluster.admin();
    if (change(admin.describeConsumerGroups(List.of(name())).all()).stream()
        .flatMap(groups -> groups.values().stream())
        .anyMatch(group -> !group.members().isEmpty())) {
      var everyone = new RemoveMembersFromConsumerGroupOptions();
      change(admin.removeMembersFromConsumerGroup(name(), everyone).all());
    }
  }

  /** Deletes the group with its offsets. */
  void delete() {
    dismiss();
    change(cluster.admin().deleteConsumerGroups(List.of(name())).all());
  }

  private String name() {
    return cluster.topics().group();
  }

  private <T> Optional<T> change(Future<T> request) {
    try {
      return Optional.ofNullable(cluster.await(request, "reset the group " + name()));
    } catch (Failure e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return Optional.empty();
      }
      throw e.and("Stop every other instance, and start this one again.");
    }
  }
}
