package io.liverecord;

import org.jspecify.annotations.Nullable;

/** Who is looking: the caller's name, roles and tenant, as they were when the connection began. */
public interface Viewer {
    /** The caller's name, or null for an anonymous viewer. */
    @Nullable
    String name();

    /**
     * Whether the viewer has this role.
     *
     * @throws IllegalArgumentException if the application never declared the role
     */
    boolean hasRole(String role);

    /** The tenant that the application's resolver named for this viewer, or null. An anonymous viewer can have one. */
    default @Nullable String tenant() {
        return null;
    }

    /** Whether the viewer has a name. */
    default boolean isSignedIn() {
        return name() != null;
    }

    /** Whether the viewer is signed in under this name. An anonymous viewer is nobody, not even null. */
    default boolean is(@Nullable String name) {
        return name != null && name.equals(name());
    }
}
