package io.liverecord;

import java.util.List;

/**
 * Decides who sees what of a model. Implement it in a CDI bean. A record is judged by the policy for its nearest class,
 * so a {@code RecordPolicy<Object>} is the application's default.
 *
 * <p>Answers must follow from the record, the viewer and the models in {@link #dependsOn()}, because they are kept until
 * one of those changes. Methods run on the library's threads, with a request context and no caller. They must not write.
 * One that throws hides.
 *
 * @param <T> the entity class
 */
public interface RecordPolicy<T> {
    /**
     * What this viewer may see of this record. With no attributes the record is hidden; with any, its id is visible.
     * The default is {@link #visibleInScope}, which by default is nothing.
     */
    default Attributes visibleAttributes(T record, Viewer viewer) {
        return visibleInScope(viewer);
    }

    /**
     * What this viewer sees of every record inside the {@link #scope}. Naming any attribute says that the scope alone
     * decides which records are visible, so a query that filters and sorts by these attributes is counted without
     * loading its records. If you also override {@link #visibleAttributes}, it must show at least these.
     */
    default Attributes visibleInScope(Viewer viewer) {
        return Attributes.none();
    }

    /** What this viewer may filter and sort by. With no attributes the viewer can only follow records by id. */
    default Attributes queryableAttributes(Viewer viewer) {
        return Attributes.none();
    }

    /**
     * The records that this viewer can see at most, such as one tenant's. It is added to every query in SQL, so that
     * other rows are not read. A record outside it is hidden.
     */
    default Where scope(Viewer viewer) {
        return Where.all();
    }

    /** The other models that this policy reads. A change to one of them grants and revokes by itself. */
    default List<Dependency> dependsOn() {
        return List.of();
    }
}
