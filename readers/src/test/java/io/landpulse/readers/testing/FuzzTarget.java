package io.landpulse.readers.testing;

import java.util.List;

/** A parser under test, with what must hold for any input. */
public interface FuzzTarget {
  /** Inputs for the fuzzer to start from. */
  List<byte[]> seeds() throws Exception;

  /**
   * Whatever this throws is a finding.
   *
   * @return true if the input got all the way through, and false if it was refused or came to
   *     nothing
   */
  boolean run(byte[] input) throws Exception;
}
