package org.lockstep.study.cluster;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.lockstep.study.comparison.Comparison;
import org.lockstep.study.config.Config;
import org.lockstep.study.config.ConfigFile;
import org.lockstep.study.config.ExperimentRequest;
import org.lockstep.support.Workspace;

/**
 * All that a worker needs to build the same experiment: the config, and every file that it read.
 */
record ExperimentBundle(
    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
        @JsonSubTypes({@JsonSubTypes.Type(ConfigFile.class), @JsonSubTypes.Type(Comparison.class)})
        ExperimentRequest request,
    String directory,
    Map<String, String> texts) {
  private static final ObjectMapper CBOR =
      new ObjectMapper(
          CBORFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .build());

  static ExperimentBundle of(Config config) {
    return new ExperimentBundle(
        config.request(), config.files().directory(), config.files().texts());
  }

  Config open() {
    return request.build(Workspace.copy(directory, texts));
  }

  /** For what may be larger than a frame, and so travels in pieces. */
  static byte[] pack(Object value) {
    try {
      return CBOR.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T unpack(byte[] bytes, Class<T> type) {
    try {
      return CBOR.readValue(bytes, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
