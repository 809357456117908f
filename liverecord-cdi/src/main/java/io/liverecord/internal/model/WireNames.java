package io.liverecord.internal.model;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.value.Property;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.persistence.MapsId;
import java.util.List;
import java.util.Locale;

/** The names under which attributes travel. */
record WireNames(boolean snakeCase) {
    /** As JSON-B would call the property. */
    String of(Property property) {
        String given = given(property);
        if (!given.isEmpty()) {
            return given;
        }
        String name = property.beanName();
        return snakeCase ? name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", "_").toLowerCase(Locale.ROOT) : name;
    }

    String ofAssociation(Property property) {
        return namesKey(property) ? of(property).replaceAll("(_id|Id)(s?)$", "$2") : of(property);
    }

    String ofKey(Property property, boolean many) {
        if (namesKey(property)) {
            return of(property);
        }
        return many ? singular(of(property)) + "_ids" : of(property) + "_id";
    }

    /** Pairs each key column with its association, and reports every other shared name. */
    static void settle(List<Attribute> attributes, boolean report, Mistakes mistakes) {
        for (Attribute one : attributes) {
            for (Attribute other : attributes.subList(attributes.indexOf(one) + 1, attributes.size())) {
                if (pair(one, other) || pair(other, one) || !one.wireName().equals(other.wireName())) {
                    continue;
                }
                if (report && one.travels() && other.travels()) {
                    mistakes.add(one + " and " + other + " would both travel as \"" + one.wireName() + "\". Rename "
                            + other + " with @JsonbProperty, or hide it with @JsonbTransient.");
                }
            }
            settle(
                    one.kind() == Attribute.Kind.DERIVED_ID ? List.of() : one.parts(),
                    report && one.travels(),
                    mistakes);
        }
    }

    private static boolean pair(Attribute column, Attribute link) {
        Association association = link.association();
        boolean oneName = column.wireName().equals(link.wireName());
        if (column.kind() != Attribute.Kind.BASIC
                || !(oneName || column.name().equals(link.name() + "Id"))
                || column == column.model().id()
                || association == null
                || association.isMany()
                || !association.isOwner()
                || !(column.isReadOnly() || link.isReadOnly() || link.property().has(MapsId.class))) {
            return false;
        }
        column.twin = link;
        link.twin = column;
        if (oneName && column.travels && link.travels) {
            // The one that the application writes is never behind.
            (link.isReadOnly() ? link : column).travels = false;
        }
        return true;
    }

    private static String given(Property property) {
        JsonbProperty annotation = property.annotation(JsonbProperty.class);
        return annotation == null ? "" : annotation.value();
    }

    private static boolean namesKey(Property property) {
        return given(property).matches(".+(_id|Id)s?");
    }

    private static String singular(String plural) {
        if (plural.matches(".*[^aeiou]ies")) {
            return plural.substring(0, plural.length() - 3) + "y";
        }
        if (plural.matches(".*(ss|x|ch|sh)es")) {
            return plural.substring(0, plural.length() - 2);
        }
        return plural.replaceAll("(?<=[cC]hild)ren$|(?<!s)s$", "");
    }
}
