package io.liverecord.internal.capture;

import io.liverecord.internal.model.Model;

/**
 * A table that holds a part of a model's records.
 *
 * @param name as the provider spells it in SQL, perhaps with a schema and quotes
 * @param model the root of its hierarchy
 * @param attribute the collection or association that is stored there, or empty for a table of the entity itself
 */
public record MappedTable(String name, Model model, String attribute) {
    /** Such as {@code Book} or {@code Book.tags}. */
    public String holder() {
        return attribute.isEmpty() ? model.entityName() : model.entityName() + "." + attribute;
    }
}
