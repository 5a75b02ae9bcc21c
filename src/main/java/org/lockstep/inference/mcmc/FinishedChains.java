package org.lockstep.inference.mcmc;

import java.util.List;
import java.util.Map;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.language.term.Extension;
import org.lockstep.language.value.Value;

/**
 * Finished chains, and for some of their states the calls that have a numerical error, and the
 * inputs.
 */
public record FinishedChains(
    List<Replicate> chains,
    List<List<Extension.Call>> approximations,
    List<Map<String, Value>> inputs) {}
