package org.lockstep.core;

import java.util.List;
import org.lockstep.source.Source;

/**
 * A whole program.
 *
 * @param inputs in the order in which they are evaluated; their names are distinct
 */
public record Program(Source source, Term.Block body, List<Term.Input> inputs) {}
