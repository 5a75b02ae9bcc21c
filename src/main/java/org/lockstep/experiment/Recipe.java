package org.lockstep.experiment;

import org.jspecify.annotations.Nullable;
import org.lockstep.engine.Engine;
import org.lockstep.source.Source;

/**
 * A config's text, and what the command line sets in place of its keys.
 *
 * @param modelFolder what the paths of models are relative to
 * @param dataFolder what those of data files are relative to
 */
public record Recipe(
    Source source,
    String modelFolder,
    String dataFolder,
    @Nullable Integer replicates,
    @Nullable Engine engine,
    @Nullable Long seed) {}
