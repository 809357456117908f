package io.liverecord.internal.policy;

import io.liverecord.Attributes;
import io.liverecord.internal.Contents;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.MapsId;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Narrows what a policy calls writable to what a client can write at all. */
final class Writable {
    private Writable() {}

    /** A client picks an id only where the policy names it and JPA does not generate it. */
    static Set<Attribute> onCreate(Model model, Attributes names, AttributeSet resolved) {
        Attribute id = model.id();
        boolean picksId = id.kind() != Attribute.Kind.DERIVED_ID
                && !id.property().has(GeneratedValue.class)
                // A link inside the id would escape the check of its target.
                && id.parts().stream().allMatch(part -> part.association() == null)
                && Stream.of("id", id.name())
                        .anyMatch(name -> model.attribute(name) == id
                                && names.contains(name)
                                && Contents.mentionedIn(names).contains(name));
        return narrow(model, resolved, attribute -> attribute == id ? picksId : attribute.isInsertable());
    }

    static Set<Attribute> onUpdate(Model model, AttributeSet resolved) {
        return narrow(
                model,
                resolved,
                attribute -> attribute != model.id()
                        && attribute.isUpdatable()
                        && !model.id().parts().contains(attribute)
                        && !attribute.property().has(MapsId.class));
    }

    private static Set<Attribute> narrow(Model model, AttributeSet resolved, Predicate<Attribute> stored) {
        return resolved.travelling().stream()
                // An embeddable is replaced whole, which a right to some of its parts does not allow.
                .filter(resolved::contains)
                .filter(attribute -> attribute != model.version() && attribute != model.tenantAttribute())
                .filter(attribute ->
                        attribute == model.id() || !attribute.property().setterHas(JsonbTransient.class))
                .filter(attribute -> stored.test(attribute) || isStoredByTwin(attribute, stored))
                .collect(Collectors.toUnmodifiableSet());
    }

    private static boolean isStoredByTwin(Attribute attribute, Predicate<Attribute> stored) {
        Attribute twin = attribute.twin();
        return twin != null && attribute.isReadOnly() && stored.test(twin);
    }
}
