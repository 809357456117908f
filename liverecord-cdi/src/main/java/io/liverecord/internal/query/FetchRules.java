package io.liverecord.internal.query;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the mapping says about attributes that are loaded apart from their record's row. */
public final class FetchRules {
    private FetchRules() {}

    /** The associations and collections of a model, of its embeddables and of its subclasses. */
    public static List<Attribute> attributes(Model model) {
        List<Attribute> found = new ArrayList<>();
        model.family().stream()
                .filter(member -> model.type().isAssignableFrom(member.type()))
                .flatMap(member -> member.attributes().stream())
                .distinct()
                .forEachOrdered(attribute -> collect(attribute, found));
        return found;
    }

    /** By its annotation, or else by JPA's default. */
    public static boolean isEager(Attribute attribute) {
        var property = attribute.property();
        ManyToOne manyToOne = property.annotation(ManyToOne.class);
        OneToOne oneToOne = property.annotation(OneToOne.class);
        OneToMany oneToMany = property.annotation(OneToMany.class);
        ManyToMany manyToMany = property.annotation(ManyToMany.class);
        ElementCollection elements = property.annotation(ElementCollection.class);
        if (attribute.kind() == Attribute.Kind.TO_ONE) {
            return (manyToOne == null || manyToOne.fetch() == FetchType.EAGER)
                    && (oneToOne == null || oneToOne.fetch() == FetchType.EAGER);
        }
        return (oneToMany != null && oneToMany.fetch() == FetchType.EAGER)
                || (manyToMany != null && manyToMany.fetch() == FetchType.EAGER)
                || (elements != null && elements.fetch() == FetchType.EAGER);
    }

    /** From a book to its reviews to their book, which is loaded already. */
    public static boolean leadsBack(@Nullable Association by, Association next) {
        return by != null
                && !by.isOwner()
                && !next.isMany()
                && by.owningAttribute().equals(next.attribute());
    }

    private static void collect(Attribute attribute, List<Attribute> found) {
        switch (attribute.kind()) {
            case TO_ONE, TO_MANY, ELEMENT_COLLECTION -> found.add(attribute);
            case EMBEDDED -> attribute.parts().forEach(part -> collect(part, found));
            case BASIC, DERIVED_ID -> {}
        }
    }
}
