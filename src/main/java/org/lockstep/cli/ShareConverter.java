package org.lockstep.cli;

import org.lockstep.language.data.Scalars;
import org.lockstep.support.Problem;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a share as people write it: {@code 0.98}, {@code 87/89} or {@code 98%}. */
final class ShareConverter implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    try {
      return Scalars.share(text);
    } catch (Problem problem) {
      throw new TypeConversionException(problem.detail());
    }
  }
}
