package io.liverecord;

/**
 * A policy that also lets clients write, through the routes under {@code live-record/records/}. Each method allows
 * nothing until it is overridden. A viewer can change, destroy and link to only those records that it can see.
 *
 * <p>Methods run in the request's thread and in the write's transaction. One that throws refuses the write, with 422 for a
 * {@code ConstraintViolationException} and otherwise with 403.
 *
 * @param <T> the entity class
 */
public interface WritePolicy<T> extends RecordPolicy<T> {
    /** What this viewer may set on a new record. With no attributes the viewer cannot create one. */
    default Attributes writableAttributes(Viewer viewer) {
        return Attributes.none();
    }

    /** What this viewer may change on this record, as it is before the change. By default, what it may set on a new one. */
    default Attributes writableAttributes(T record, Viewer viewer) {
        return writableAttributes(viewer);
    }

    /** Whether the viewer may create this record. Asked before the insert, and again of the row as it was stored. */
    default boolean mayCreate(T record, Viewer viewer) {
        return false;
    }

    /** Whether the viewer may change this record. Asked of the stored row, before the change and again after it. */
    default boolean mayUpdate(T record, Viewer viewer) {
        return false;
    }

    /** Whether the viewer may destroy this record, with all that JPA removes along with it. */
    default boolean mayDestroy(T record, Viewer viewer) {
        return false;
    }

    /** Fills in the server's values, such as the owner, after the client's and before {@link #mayCreate}. */
    default void beforeCreate(T record, Viewer viewer) {}

    /** Fills in the server's values after the client's changes, and before {@link #mayUpdate} judges the result. */
    default void beforeUpdate(T record, Viewer viewer) {}
}
