package org.lockstep.inference.mcmc;

import java.util.List;
import org.lockstep.inference.estimate.Replicate;
import org.lockstep.language.term.Extension;

/** Finished chains, and for some of their states the calls that have a numerical error. */
public record FinishedChains(List<Replicate> chains, List<List<Extension.Call>> approximations) {}
