package io.liverecord.internal.filter;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Attribute.Kind;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every spelling of one model's attributes and associations: as they travel, in Java, in snake and in camel case. */
final class Names {
    private static final Pattern HUMP = Pattern.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})");
    private static final Pattern UNDERSCORE = Pattern.compile("(?<=.)_(\\p{L})");

    private final List<Field> fields = new ArrayList<>();
    private final List<Association> associations = new ArrayList<>();
    private final Map<String, Field> fieldsByName = new HashMap<>();
    private final Map<String, Association> associationsByName = new HashMap<>();
    private final int longest;

    Names(Model model) {
        // Of a key column and its association, the one that travels keeps their common name.
        model.attributes().stream()
                .sorted(Comparator.comparing(attribute -> !attribute.travels()))
                .forEachOrdered(attribute -> collect(model, attribute));
        index(fields, fieldsByName, Field::name, field -> field.attribute().path());
        index(
                associations,
                associationsByName,
                Association::wireName,
                step -> step.attribute().path());
        longest = Stream.concat(fieldsByName.keySet().stream(), associationsByName.keySet().stream())
                .mapToInt(String::length)
                .max()
                .orElse(0);
    }

    /** The names that stand at this place in a key and end at an underscore or with the key, longest first. */
    List<String> at(String key, int start) {
        List<String> found = new ArrayList<>();
        for (int end = Math.min(key.length(), start + longest); end > start; end--) {
            if (end == key.length() || key.charAt(end) == '_') {
                String name = key.substring(start, end);
                if (fieldsByName.containsKey(name) || associationsByName.containsKey(name)) {
                    found.add(name);
                }
            }
        }
        return found;
    }

    @Nullable
    Field field(String name) {
        return fieldsByName.get(name);
    }

    @Nullable
    Association association(String name) {
        return associationsByName.get(name);
    }

    List<Field> fields() {
        return fields;
    }

    List<Association> associations() {
        return associations;
    }

    private void collect(Model model, Attribute attribute) {
        String name = prefix(attribute) + attribute.wireName();
        Association association = attribute.association();
        if (attribute.equals(model.id())) {
            fields.add(new Field(name, attribute, Operand.ofKey(attribute, model), model));
        } else if (attribute.kind() == Kind.BASIC) {
            fields.add(new Field(name, attribute, List.of(Operand.ofBasic(attribute)), null));
        } else if (association != null && association.isOwner() && !association.isMany()) {
            fields.add(
                    new Field(name, attribute, Operand.ofKey(attribute, association.target()), association.target()));
        } else if (association == null || association.isOwner()) {
            fields.add(new Field(name, attribute, List.of(), null));
        }
        if (association != null) {
            associations.add(association);
        }
        if (attribute.kind() == Kind.EMBEDDED) {
            attribute.parts().forEach(part -> collect(model, part));
        }
    }

    private static String prefix(Attribute attribute) {
        Attribute parent = attribute.parent();
        return parent == null ? "" : prefix(parent) + parent.wireName() + "_";
    }

    /** Where spellings collide, the name that travels wins, and then the Java name. */
    private static <T> void index(
            List<T> items, Map<String, T> byName, Function<T, String> wireName, Function<T, String> javaPath) {
        Function<T, String> javaName = javaPath.andThen(path -> path.replace('.', '_'));
        for (Function<T, String> spelling : List.of(
                wireName,
                javaName,
                wireName.andThen(Names::snake),
                javaName.andThen(Names::snake),
                wireName.andThen(Names::camel))) {
            items.forEach(item -> byName.putIfAbsent(spelling.apply(item), item));
        }
    }

    private static String snake(String name) {
        return HUMP.matcher(name).replaceAll("_").toLowerCase(Locale.ROOT);
    }

    private static String camel(String name) {
        return UNDERSCORE.matcher(name).replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
    }
}
