package io.liverecord.testing.library;

import io.liverecord.testing.library.Schema.Field;
import io.liverecord.testing.library.Schema.Link;
import io.liverecord.testing.library.Schema.Table;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A query in a form that can be written both as a client's JSON and as plain SQL.
 *
 * @param scope null, or a named scope of books and its arguments
 */
public record Question(Table table, Level where, List<Order> sort, Scope scope) {
    private static final JsonProvider JSON = JsonProvider.provider();

    public record Target(List<Link> path, Field field) {
        String name() {
            return path.stream().map(link -> link.name() + "_").collect(Collectors.joining()) + field.name();
        }
    }

    /** @param quantifier "", "_any" or "_all"; with one, the value is a list of what the predicate takes */
    public record Term(List<Target> targets, String joiner, String predicate, String quantifier, Object value) {
        String key() {
            return targets.stream().map(Target::name).collect(Collectors.joining("_" + joiner + "_")) + "_" + predicate
                    + quantifier;
        }
    }

    public record Level(String combinator, List<Term> terms, List<Level> groups) {
        Stream<Target> targets() {
            return Stream.concat(
                    terms.stream().flatMap(term -> term.targets().stream()),
                    groups.stream().flatMap(Level::targets));
        }

        JsonObject json() {
            JsonObjectBuilder json = JSON.createObjectBuilder().add("m", combinator);
            terms.forEach(term -> json.add(term.key(), value(term.value())));
            if (!groups.isEmpty()) {
                json.add(
                        "g",
                        JSON.createArrayBuilder(groups.stream().map(Level::json).toList()));
            }
            return json.build();
        }
    }

    public record Order(Field field, String direction) {}

    public record Scope(String name, List<Integer> arguments) {}

    public JsonObject whereJson() {
        return where.json();
    }

    public JsonValue sortJson() {
        return value(sort.stream()
                .map(order -> order.field().name() + " " + order.direction())
                .toList());
    }

    public JsonObject scopeJson() {
        JsonObjectBuilder json = JSON.createObjectBuilder();
        return (scope == null ? json : json.add(scope.name(), value(scope.arguments()))).build();
    }

    /** Reads JSON in which single quotes stand for double ones. */
    public static JsonValue json(String text) {
        try (var reader = JSON.createReader(new StringReader(text.replace('\'', '"')))) {
            return reader.readValue();
        }
    }

    private static JsonValue value(Object value) {
        if (value == null) {
            return JsonValue.NULL;
        } else if (value instanceof List<?> list) {
            JsonArrayBuilder array = JSON.createArrayBuilder();
            list.forEach(each -> array.add(value(each)));
            return array.build();
        } else if (value instanceof Boolean flag) {
            return flag ? JsonValue.TRUE : JsonValue.FALSE;
        } else if (value instanceof Integer || value instanceof Long) {
            return JSON.createValue(((Number) value).longValue());
        }
        return JSON.createValue(value.toString());
    }

    @Override
    public String toString() {
        return table.model() + " where " + whereJson() + " sort " + sortJson() + " scope " + scopeJson();
    }
}
