package io.liverecord.internal.policy;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Model;
import java.util.List;

/**
 * The policy of one model reads another. A declared path gives one of these for each of its prefixes.
 *
 * @param path from the dependent model to the other; empty when any record of the other matters
 */
public record PolicyDependency(Model dependent, Model on, List<Association> path) {}
