package org.lockstep.inference.method;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lockstep.inference.estimate.Estimate;
import org.lockstep.inference.smc.RunOutcome;
import org.lockstep.inference.smc.Settings;
import org.lockstep.support.Problem;
import org.lockstep.support.TimedOut;

/**
 * What one inference found.
 *
 * @param settings those that its runs had in the end
 * @param steps of its first SMC run; none for chains
 * @param seconds from start to end, with pilots and checks
 * @param death what to tell a user if every particle of every run died
 * @param cutShort set if it holds fewer replicates than were asked for
 */
public record Findings(
    Estimate estimate,
    Settings settings,
    List<RunOutcome.Step> steps,
    double seconds,
    @Nullable Problem death,
    @Nullable TimedOut cutShort) {}
