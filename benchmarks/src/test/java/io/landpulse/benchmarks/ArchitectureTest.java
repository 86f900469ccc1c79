package io.landpulse.benchmarks;

import io.landpulse.model.testing.ModuleRules;

class ArchitectureTest extends ModuleRules {
  ArchitectureTest() {
    super("io.landpulse.benchmarks");
  }
}
