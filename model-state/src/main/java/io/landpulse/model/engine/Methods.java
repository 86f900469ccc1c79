package io.landpulse.model.engine;

import io.landpulse.model.failure.Failure;
import io.landpulse.model.monitor.MethodCatalogue;
import io.landpulse.model.settings.Option;
import java.util.Collection;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** The methods that a detector can name: those built in, and the plug-ins on the class path. */
public final class Methods {
  private static @Nullable MethodCatalogue installed;

  private Methods() {}

  public static List<String> names() {
    return installed().names();
  }

  /** The settings of a method, {@code method} itself first. */
  public static Collection<Option> describe(String method) {
    return installed().defaults(method).declared();
  }

  static synchronized MethodCatalogue installed() {
    if (installed == null) {
      try {
        installed = with(MethodCatalogue.BUILT_IN, ServiceLoader.load(DetectorPlugin.class));
      } catch (ServiceConfigurationError | IllegalArgumentException e) {
        throw Failure.of(
            "a detector plug-in on the class path cannot be used: "
                + e.getMessage()
                + ". Mend its jar, or remove it from lib.",
            e);
      }
    }
    return installed;
  }

  static MethodCatalogue with(MethodCatalogue methods, Iterable<DetectorPlugin> plugins) {
    MethodCatalogue all = methods;
    for (DetectorPlugin plugin : plugins) {
      all = all.with(plugin.method(), (options, context) -> new PluggedDetector(plugin, options));
    }
    return all;
  }
}
