package io.liverecord.internal.schema;

import io.liverecord.internal.Text;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.value.Property;
import io.liverecord.internal.value.WireType;
import jakarta.persistence.Basic;
import jakarta.persistence.Column;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToOne;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** TypeScript declarations of the live models. A build knows no viewer, so they list all that can travel. */
public final class Declarations {
    private Declarations() {}

    public static String of(Models models) {
        return of(models, List.of());
    }

    /** @param policies the classes in which to look for named scopes */
    public static String of(Models models, List<Class<?>> policies) {
        StringBuilder out = new StringBuilder("""
                // Generated from the entities by io.liverecord.TypeGenerator. Do not edit.
                import "@liverecord/client"

                declare module "@liverecord/client" {
                  interface Models {
                """);
        models.all().stream()
                .filter(Model::isLive)
                .sorted(Comparator.comparing(Model::name))
                .forEach(model -> out.append("    " + Text.json(model.name()) + ": {\n")
                        .append(block("attributes", attributes(model)))
                        .append(block("associations", associations(model)))
                        .append(scopes(ScopeNames.of(model, policies)))
                        .append("    }\n"));
        return out.append("  }\n}\n").toString();
    }

    /** Those of subclasses are optional. */
    private static List<String> attributes(Model model) {
        Map<String, Set<String>> types = new LinkedHashMap<>();
        model.family().stream()
                .filter(member -> model.type().isAssignableFrom(member.type()))
                .flatMap(member -> member.attributes().stream())
                .filter(Attribute::travels)
                .forEach(attribute -> types.computeIfAbsent(
                                Text.json(attribute.wireName())
                                        + (model.attributes().contains(attribute) ? "" : "?"),
                                unused -> new LinkedHashSet<>())
                        .add(typeOf(attribute)));
        return types.entrySet().stream()
                .map(each -> each.getKey() + ": " + String.join(" | ", each.getValue()))
                .toList();
    }

    private static List<String> associations(Model model) {
        return model.associations().stream()
                .filter(association -> association.target().isLive()
                        && association.foreignKey().reachesClients())
                .map(association -> Text.json(association.wireName()) + ": { model: "
                        + Text.json(association.target().name()) + "; many: " + association.isMany() + " }")
                .toList();
    }

    private static String scopes(@Nullable Set<String> names) {
        if (names == null) {
            return "";
        }
        String union = names.stream().map(Text::json).collect(Collectors.joining(" | "));
        return "      scopes: " + (names.isEmpty() ? "never" : union) + "\n";
    }

    private static String block(String name, List<String> members) {
        return "      " + name + ": "
                + (members.isEmpty() ? "{}" : "{\n        " + String.join("\n        ", members) + "\n      }") + "\n";
    }

    private static String typeOf(Attribute attribute) {
        WireType type = attribute.codec().type();
        return typeOf(type, attribute.parts())
                + (type != WireType.Scalar.JSON && isNullable(attribute) ? " | null" : "");
    }

    private static String typeOf(WireType type, List<Attribute> parts) {
        if (type instanceof WireType.Choice choice) {
            return choice.names().isEmpty()
                    ? "never"
                    : choice.names().stream().map(Text::json).collect(Collectors.joining(" | "));
        }
        if (type instanceof WireType.ListOf list) {
            String element = typeOf(list.element(), parts);
            return (list.element() instanceof WireType.Choice ? "(" + element + ")" : element) + "[]";
        }
        if (type instanceof WireType.MapOf map) {
            return "{ [key: string]: " + typeOf(map.value(), parts) + " }";
        }
        if (type instanceof WireType.Struct) {
            return parts.stream()
                    .filter(Attribute::travels)
                    .map(part -> Text.json(part.wireName()) + ": " + typeOf(part))
                    .collect(Collectors.joining("; ", "{ ", " }"));
        }
        return switch ((WireType.Scalar) type) {
            case INTEGER, LONG, FLOAT -> "number";
            case BOOLEAN -> "boolean";
            case JSON -> "unknown";
            default -> "string";
        };
    }

    private static boolean isNullable(Attribute attribute) {
        Model model = attribute.model();
        if (attribute == model.id()
                || attribute == model.version()
                || model.id().parts().contains(attribute)
                || attribute.javaType().isPrimitive()
                || attribute.kind() == Attribute.Kind.TO_MANY
                || attribute.kind() == Attribute.Kind.ELEMENT_COLLECTION) {
            return false;
        }
        Property property = attribute.property();
        return Stream.of(NotNull.class, NotBlank.class, NotEmpty.class).noneMatch(property::has)
                && allows(property.annotation(Column.class), Column::nullable)
                && allows(property.annotation(JoinColumn.class), JoinColumn::nullable)
                && allows(property.annotation(Basic.class), Basic::optional)
                && allows(property.annotation(ManyToOne.class), ManyToOne::optional)
                && allows(property.annotation(OneToOne.class), OneToOne::optional);
    }

    private static <A> boolean allows(@Nullable A annotation, Predicate<A> nullable) {
        return annotation == null || nullable.test(annotation);
    }
}
