package io.landpulse.model.engine;

import io.landpulse.model.monitor.MethodCatalogue;
import io.landpulse.model.settings.Option;
import java.util.Collection;
import java.util.List;
import java.util.ServiceLoader;

/** The methods that a detector can name: those built in, and the plug-ins on the class path. */
public final class Methods {
  static final MethodCatalogue INSTALLED =
      with(MethodCatalogue.BUILT_IN, ServiceLoader.load(DetectorPlugin.class));

  private Methods() {}

  public static List<String> names() {
    return INSTALLED.names();
  }

  /** The settings of a method, {@code method} itself first. */
  public static Collection<Option> describe(String method) {
    return INSTALLED.defaults(method).declared();
  }

  static MethodCatalogue with(MethodCatalogue methods, Iterable<DetectorPlugin> plugins) {
    MethodCatalogue all = methods;
    for (DetectorPlugin plugin : plugins) {
      all = all.with(plugin.method(), (options, context) -> new PluggedDetector(plugin, options));
    }
    return all;
  }
}
