package io.liverecord.internal.orm;

import jakarta.persistence.metamodel.Metamodel;
import java.lang.annotation.Annotation;
import java.util.List;

/** What a provider's own annotations mean. Each method gets all those of an attribute, or of a class and its superclasses. */
public interface OrmAnnotations {
    /** Whether the attribute holds its row's tenant. */
    default boolean isTenantId(List<Annotation> attribute) {
        return false;
    }

    /** Whether the attribute is stored in a column of JSON or XML. */
    default boolean isStructured(List<Annotation> attribute) {
        return false;
    }

    /** Whether removing an entity may only mark its row. */
    default boolean deletesSoftly(List<Annotation> entity) {
        return false;
    }

    /** CASCADE, another name if the database updates the referring rows, or empty if nothing is said. */
    String onDelete(List<Annotation> association);

    /** The simple names of the annotations whose SQL reads other tables. */
    default List<String> subqueries(List<Annotation> entityOrAttribute) {
        return List.of();
    }

    /** Whether a condition keeps some of the entity's rows from every read. */
    boolean restrictsRows(List<Annotation> entity);

    /** Whether the elements' own columns decide which of them a collection has, or in what order. */
    default boolean restrictsOrSorts(List<Annotation> collection) {
        return false;
    }

    /** Describes each filter that holds only in the sessions that enable it. */
    default List<String> sessionFilters(Metamodel metamodel, List<Annotation> entityOrAttribute) {
        return List.of();
    }
}
