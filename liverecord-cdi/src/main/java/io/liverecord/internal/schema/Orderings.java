package io.liverecord.internal.schema;

import io.liverecord.internal.Text;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.value.WireType;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * Says how the database compares the values of each attribute, so that a client can place a pending record. JSON alone
 * does not tell: a decimal and a postcode both travel as text that looks like a number.
 */
public final class Orderings {
    private Orderings() {}

    /** A JSON object from attribute to ordering. The part of an embeddable is named as in a filter. */
    public static String json(Model model, AttributeSet queryable, boolean linguistic) {
        StringJoiner members = new StringJoiner(",", "{", "}");
        Set<Attribute> named = new LinkedHashSet<>(queryable.isEmpty() ? List.of() : List.of(model.id()));
        named.addAll(queryable.attributes());
        for (Attribute attribute : named) {
            if (attribute.reachesClients()) {
                Attribute parent = attribute.parent();
                add(
                        members,
                        parent == null ? "" : parent.wirePath().replace('.', '_') + "_",
                        attribute,
                        linguistic ? "\"linguistic\"" : "\"binary\"");
            }
        }
        return members.toString();
    }

    private static void add(StringJoiner members, String prefix, Attribute attribute, String textOrder) {
        if (!attribute.travels()) {
            return;
        }
        String name = prefix + attribute.wireName();
        WireType type = attribute.codec().type();
        if (type instanceof WireType.Struct) {
            attribute.parts().forEach(part -> add(members, name + "_", part, textOrder));
        } else if (type instanceof WireType.Choice choice) {
            members.add(Text.json(name) + ":" + (isStoredAsText(attribute) ? textOrder : inOrder(choice)));
        } else if (type instanceof WireType.Scalar scalar) {
            String ordering =
                    switch (scalar) {
                        case INTEGER, LONG, FLOAT, DECIMAL -> "\"number\"";
                        case DATETIME -> "\"instant\"";
                        case STRING -> attribute.javaType() == UUID.class ? "\"binary\"" : textOrder;
                        default -> "\"binary\"";
                    };
            members.add(Text.json(name) + ":" + ordering);
        }
    }

    private static boolean isStoredAsText(Attribute attribute) {
        Enumerated mapping = attribute.property().annotation(Enumerated.class);
        return mapping != null && mapping.value() == EnumType.STRING;
    }

    private static String inOrder(WireType.Choice choice) {
        return choice.names().stream().map(Text::json).collect(Collectors.joining(",", "[", "]"));
    }
}
