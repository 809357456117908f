package io.liverecord.internal;

import java.util.LinkedHashSet;
import java.util.Set;

/** Collects what is wrong with an application, so that one failed deployment reports all of it. */
public final class Mistakes {
    private final Set<String> found = new LinkedHashSet<>();

    /** @param mistake what is wrong, where, and the fix */
    public void add(String mistake) {
        found.add(mistake);
    }

    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new Found("LiveRecord cannot start:\n - " + String.join("\n - ", found));
        }
    }

    /** Its message names only classes and attributes, so it is safe to log. */
    public static final class Found extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        public Found(String message) {
            super(message);
        }
    }
}
