package io.liverecord.internal;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads what public values keep private, so that it is no part of their API. Each of those classes hands in its reader
 * when it is initialised, which is before it has an instance.
 */
public final class Contents {
    private static @Nullable Function<Attributes, Set<String>> mentions;
    private static @Nullable Function<Dependency, Object> targets;

    private Contents() {}

    public static void readAttributesWith(Function<Attributes, Set<String>> reader) {
        mentions = reader;
    }

    public static void readDependenciesWith(Function<Dependency, Object> reader) {
        targets = reader;
    }

    /** Every name that went into the set, whether to add or to remove it. */
    public static Set<String> mentionedIn(Attributes attributes) {
        return Objects.requireNonNull(mentions).apply(attributes);
    }

    /** A path as a string, or an entity class. */
    public static Object targetOf(Dependency dependency) {
        return Objects.requireNonNull(targets).apply(dependency);
    }
}
