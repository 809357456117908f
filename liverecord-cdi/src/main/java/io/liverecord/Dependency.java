package io.liverecord;

/** Another model that a policy's answers depend on. It need not be a {@link LiveRecord} itself. */
public sealed interface Dependency {
    /**
     * The records at the end of a path of associations, such as {@code "book"} or {@code "project.owner"}. When one
     * changes, the records that lead to it are judged again.
     */
    static Dependency on(String path) {
        return new OnPath(path);
    }

    /** Any record of an entity. When one changes, everything that clients hold of the policy's model is judged again. */
    static Dependency on(Class<?> entity) {
        return new OnEntity(entity);
    }

    /**
     * Made by {@link #on(String)}.
     *
     * @param path Java property names, joined by dots
     */
    record OnPath(String path) implements Dependency {}

    /**
     * Made by {@link #on(Class)}.
     *
     * @param entity the entity class
     */
    record OnEntity(Class<?> entity) implements Dependency {}
}
