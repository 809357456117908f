package io.liverecord.testing.library;

import io.liverecord.Viewer;
import io.liverecord.testing.library.Question.Level;
import io.liverecord.testing.library.Question.Target;
import io.liverecord.testing.library.Question.Term;
import io.liverecord.testing.library.Schema.Field;
import io.liverecord.testing.library.Schema.Link;
import io.liverecord.testing.library.Schema.Table;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers a question for one viewer in plain SQL, policies included. It shares no code with the product. */
public final class Oracle {
    private final Connection connection;
    private final String viewer;
    private final boolean isMariaDb;
    private final List<Object> parameters = new ArrayList<>();

    public Oracle(Connection connection, Viewer viewer) {
        this.connection = connection;
        this.viewer = viewer.name();
        try {
            this.isMariaDb = connection.getMetaData().getDatabaseProductName().equals("MariaDB");
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The ids of all matches, in order. */
    public List<String> answer(Question question) {
        Map<List<Link>, Set<String>> used = new LinkedHashMap<>();
        used.put(List.of(), new HashSet<>());
        question.where().targets().forEach(target -> noteUse(target, used));
        question.sort()
                .forEach(order -> used.get(List.<Link>of()).add(order.field().attribute()));
        used.values().forEach(attributes -> attributes.remove("subtitle"));

        StringBuilder from = new StringBuilder(question.table().sql() + " t");
        used.forEach((path, attributes) -> {
            if (!path.isEmpty()) {
                Link link = path.get(path.size() - 1);
                from.append(" LEFT JOIN " + link.to().sql() + " " + alias(path) + " ON "
                        + link.on().formatted(alias(path.subList(0, path.size() - 1)), alias(path))
                        + " AND " + shows(link.to(), alias(path), attributes));
            }
        });
        String order = question.sort().stream()
                .map(each -> each.field().sql() + " IS NULL, "
                        + ordered(each.field(), each.field().sql()) + " " + each.direction() + ", ")
                .collect(Collectors.joining());
        return ids("SELECT id FROM " + question.table().sql() + " WHERE id IN (SELECT t.id FROM " + from + " WHERE "
                + shows(question.table(), "t", used.get(List.<Link>of())) + " AND " + scope(question) + " AND "
                + level(question.where()) + ") ORDER BY " + order + "id");
    }

    /** The ids of the visible records that a visible link leads to from these. */
    public List<String> linked(Link link, Collection<String> fromIds) {
        Set<String> owning = Set.of(link.owning());
        return ids("SELECT DISTINCT b.id FROM " + link.from().sql() + " a, "
                + link.to().sql() + " b WHERE "
                + link.on().formatted("a", "b")
                + " AND " + shows(link.from(), "a", link.isOwner() ? owning : Set.of())
                + " AND " + shows(link.to(), "b", link.isOwner() ? Set.of() : owning)
                + " AND " + joined("or", fromIds.stream().map(id -> exact("a.id") + " = " + bind(id))));
    }

    /** By id, the text of one attribute, "null" included, on each record where the viewer sees it. */
    public Map<String, String> values(Table table, Field field) {
        return ids("SELECT CONCAT(id, '=', COALESCE(" + exact(field.sql()) + ", 'null')) FROM " + table.sql()
                        + " t WHERE " + shows(table, "t", Set.of(field.attribute())))
                .stream()
                .map(row -> row.split("=", 2))
                .collect(Collectors.toMap(row -> row[0], row -> row[1]));
    }

    private static void noteUse(Target target, Map<List<Link>, Set<String>> used) {
        List<Link> path = target.path();
        for (int i = 0; i < path.size(); i++) {
            used.putIfAbsent(path.subList(0, i + 1), new HashSet<>());
            Link link = path.get(i);
            used.get(path.subList(0, link.isOwner() ? i : i + 1)).add(link.owning());
        }
        used.get(path).add(target.field().attribute());
    }

    private String shows(Table table, String row, Set<String> attributes) {
        if (viewer.equals("admin")) {
            return "TRUE";
        }
        String admits =
                switch (table.model() + " " + viewer) {
                    case "Book ann" -> "COALESCE(@.stock, 0) <> 13";
                    case "Book bob" -> "NOT EXISTS (SELECT 1 FROM author x WHERE x.id = @.author_id AND x.age >= 60)";
                    case "Review ann", "Review bob" ->
                        "NOT EXISTS (SELECT 1 FROM book x WHERE x.id = @.book_id AND NOT x.enabled)";
                    case "Tag ann", "Tag bob" ->
                        "NOT EXISTS (SELECT 1 FROM ban x WHERE x.tag_id = @.id AND x.viewer = '#')";
                    default -> "TRUE";
                };
        String unmasked = Collections.disjoint(attributes, table.maskable()) ? "" : " AND NOT @.masked";
        return ("COALESCE(@.audience, '#') = '#' AND " + admits + unmasked)
                .replace("@", row)
                .replace("#", viewer);
    }

    private String scope(Question question) {
        if (question.scope() == null) {
            return "TRUE";
        }
        String reviews = "EXISTS (SELECT 1 FROM review x WHERE x.book_id = t.id";
        return question.scope().name().equals("unreviewed")
                ? "NOT " + reviews + ")"
                : reviews + " AND x.rating >= "
                        + bind(question.scope().arguments().get(0)) + ")";
    }

    private String level(Level level) {
        if (level.terms().isEmpty() && level.groups().isEmpty()) {
            return "TRUE";
        }
        return joined(
                level.combinator(),
                Stream.concat(
                        level.terms().stream().map(this::term),
                        level.groups().stream().map(this::level)));
    }

    private String term(Term term) {
        return joined(term.joiner(), term.targets().stream().map(target -> {
            if (term.quantifier().isEmpty()) {
                return test(target, term.predicate(), term.value());
            }
            return joined(
                    term.quantifier().equals("_any") ? "or" : "and",
                    ((List<?>) term.value()).stream().map(value -> test(target, term.predicate(), value)));
        }));
    }

    private String test(Target target, String predicate, Object value) {
        Field field = target.field();
        String column = alias(target.path()) + "." + field.sql();
        if (predicate.startsWith("not_") || predicate.equals("does_not_match")) {
            return "NOT ("
                    + test(target, predicate.equals("does_not_match") ? "matches" : predicate.substring(4), value)
                    + ")";
        }
        String exact = field.values().get(0) instanceof String ? exact(column) : column;
        String ordered = ordered(field, column);
        String not = Boolean.FALSE.equals(value) ? "NOT " : "";
        String blank = field.values().get(0) instanceof String
                ? "COALESCE(CHAR_LENGTH(" + column + "), 0) = 0"
                : column + " IS NULL";
        return switch (predicate) {
            case "eq" -> value == null ? column + " IS NULL" : exact + " = " + bind(field.stored(value));
            case "lt" -> ordered + " < " + bind(field.stored(value));
            case "lteq" -> ordered + " <= " + bind(field.stored(value));
            case "gt" -> ordered + " > " + bind(field.stored(value));
            case "gteq" -> ordered + " >= " + bind(field.stored(value));
            case "in" ->
                joined(
                        "or",
                        ((List<?>) value)
                                .stream()
                                        .map(each ->
                                                exact + " = " + (each == null ? "NULL" : bind(field.stored(each)))));
            case "matches" -> exact + " LIKE " + bind(value) + (isMariaDb ? " ESCAPE X'5C'" : "");
            case "cont" -> "POSITION(" + text(value) + " IN " + exact + ") > 0";
            case "i_cont" -> "POSITION(LOWER(" + text(value) + ") IN LOWER(" + exact + ")) > 0";
            case "start" -> "LEFT(" + exact + ", CHAR_LENGTH(" + text(value) + ")) = " + text(value);
            case "end" -> "RIGHT(" + exact + ", CHAR_LENGTH(" + text(value) + ")) = " + text(value);
            case "true", "false" -> not + "(" + column + " = " + predicate + ")";
            case "null" -> not + "(" + column + " IS NULL)";
            case "blank" -> not + "(" + blank + ")";
            case "present" -> not + "(NOT (" + blank + "))";
            default -> throw new IllegalArgumentException(predicate);
        };
    }

    private static String joined(String combinator, Stream<String> parts) {
        List<String> all = parts.toList();
        return all.isEmpty()
                ? String.valueOf(combinator.equals("and"))
                : "(" + String.join(" " + combinator + " ", all) + ")";
    }

    private static String alias(List<Link> path) {
        return "t" + path.stream().map(link -> "_" + link.name()).collect(Collectors.joining());
    }

    private String text(Object value) {
        return exact(bind(value));
    }

    /** As text that equals only the same characters. */
    private String exact(String sql) {
        return isMariaDb
                ? "CAST(" + sql + " AS CHAR CHARACTER SET utf8mb4) COLLATE utf8mb4_nopad_bin"
                : "CAST(" + sql + " AS VARCHAR)";
    }

    /** A UUID is in the order of its text. */
    private String ordered(Field field, String column) {
        return isMariaDb && field.values().get(0) instanceof UUID ? exact(column) : column;
    }

    private String bind(Object value) {
        // MariaDB's DATETIME has no offset, and holds the time in UTC.
        parameters.add(
                isMariaDb && value instanceof OffsetDateTime time
                        ? time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()
                        : value);
        return "?";
    }

    private List<String> ids(String sql) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, parameters.get(i));
            }
            List<String> ids = new ArrayList<>();
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    ids.add(rows.getString(1));
                }
            }
            return ids;
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        } finally {
            parameters.clear();
        }
    }
}
