package io.liverecord;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An immutable filter in the language that clients use, written on the server: {@code Where.of("tenant_eq",
 * tenant).and("archived_false", true)}. It may use any attribute, and sees every related row.
 */
public final class Where {
    private static final Where ALL = new Where(Map.of());
    private static final Where NONE = of("id_in", List.of());

    private final Map<String, @Nullable Object> conditions;

    private Where(Map<String, @Nullable Object> conditions) {
        this.conditions = conditions;
    }

    /** Matches every record. */
    public static Where all() {
        return ALL;
    }

    /** Matches no record. */
    public static Where none() {
        return NONE;
    }

    /**
     * One condition.
     *
     * @param key an attribute path and a predicate, such as {@code user_name_eq}
     * @param value a value of the attribute's type, its text, or a collection of those
     */
    public static Where of(String key, @Nullable Object value) {
        Object kept = value instanceof Collection<?> list ? Collections.unmodifiableList(new ArrayList<>(list)) : value;
        return new Where(Collections.singletonMap(key, kept));
    }

    /** This filter and one more condition. */
    public Where and(String key, @Nullable Object value) {
        return and(of(key, value));
    }

    /** Matches what both match. */
    public Where and(Where other) {
        if (conditions.isEmpty() || other.conditions.isEmpty()) {
            return conditions.isEmpty() ? other : this;
        }
        return joined("and", other);
    }

    /** Matches what either matches. */
    public Where or(Where other) {
        return conditions.isEmpty() || other.conditions.isEmpty() ? ALL : joined("or", other);
    }

    /** This filter as a client would write it. */
    public Map<String, @Nullable Object> toMap() {
        return conditions;
    }

    private Where joined(String combinator, Where other) {
        return new Where(Map.of("m", combinator, "g", List.of(conditions, other.conditions)));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Where that && conditions.equals(that.conditions);
    }

    @Override
    public int hashCode() {
        return conditions.hashCode();
    }

    @Override
    public String toString() {
        return conditions.toString();
    }
}
