package io.liverecord.internal.model;

import java.util.List;
import java.util.stream.Collectors;

/**
 * One basic value of an id.
 *
 * @param steps from the entity to the value, through embeddables and the associations of a derived id
 */
public record IdColumn(List<Attribute> steps) {
    public Attribute attribute() {
        return steps.get(steps.size() - 1);
    }

    /** For JPQL, such as {@code id}, {@code id.line} or {@code order.id}. */
    public String path() {
        return steps.stream().map(Attribute::name).collect(Collectors.joining("."));
    }
}
