package io.liverecord.internal.model;

import java.lang.reflect.Member;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An entity as JPA maps it, whether a provider says so or only its annotations. */
record MappedEntity(
        Class<?> type,
        String name,
        List<Persistent> attributes,
        @Nullable Class<?> idClass) {
    /** The part that an attribute plays in its entity. */
    enum Role {
        ID,
        VERSION,
        OTHER
    }

    /**
     * @param member the field or getter that JPA reads
     * @param target the class of the value or of its elements, where the mapping names one
     * @param parts given that class, its attributes; none unless it is embedded here
     */
    record Persistent(
            String name,
            @Nullable Member member,
            Role role,
            boolean isCollection,
            boolean isAssociation,
            @Nullable Class<?> target,
            Function<Class<?>, List<Persistent>> parts) {}
}
