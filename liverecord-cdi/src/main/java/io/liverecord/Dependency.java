package io.liverecord;

import io.liverecord.internal.Contents;
import java.util.Objects;

/** Another model that a policy's answers depend on. It need not be a {@link LiveRecord} itself. */
public final class Dependency {
    static {
        Contents.readDependenciesWith(dependency -> dependency.target);
    }

    private final Object target;

    private Dependency(Object target) {
        this.target = Objects.requireNonNull(target, "A dependency needs a path or an entity class");
    }

    /**
     * The records at the end of a path of associations, such as {@code "book"} or {@code "project.owner"}. When one
     * changes, the records that lead to it are judged again.
     *
     * @param path Java property names, joined by dots
     */
    public static Dependency on(String path) {
        return new Dependency(path);
    }

    /** Any record of an entity. When one changes, everything that clients hold of the policy's model is judged again. */
    public static Dependency on(Class<?> entity) {
        return new Dependency(entity);
    }

    @Override
    public String toString() {
        return "on " + target;
    }
}
