package io.liverecord.testing.library;

import io.liverecord.testing.library.Question.Level;
import io.liverecord.testing.library.Question.Order;
import io.liverecord.testing.library.Question.Scope;
import io.liverecord.testing.library.Question.Target;
import io.liverecord.testing.library.Question.Term;
import io.liverecord.testing.library.Schema.Field;
import io.liverecord.testing.library.Schema.Link;
import io.liverecord.testing.library.Schema.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes random valid queries. */
public final class Filters {
    private static final List<String> COMPARISONS = List.of("eq", "not_eq", "lt", "lteq", "gt", "gteq", "in", "not_in");
    private static final List<String> NULL_TESTS = List.of("null", "not_null", "present", "blank");
    private static final List<String> BOOLEAN_TESTS = List.of("true", "not_true", "false", "not_false");
    private static final List<String> TEXT_TESTS = List.of(
            "matches",
            "does_not_match",
            "cont",
            "not_cont",
            "start",
            "not_start",
            "end",
            "not_end",
            "i_cont",
            "not_i_cont");
    private static final List<Object> PATTERNS = List.of(
            "", "%", "%%", "_", "__", "a%", "%b", "a_b", "a__b", "_%", "%_b%", "a%b", "%a%b", "%a%b%a%", "a%a%b",
            "%\\%%", "a\\_b", "a\\\\b", "\\a%", "%!%", "É%", "%😀%");
    private static final List<Object> NEAR_PRICES =
            List.of(new BigDecimal("1.505"), new BigDecimal("1.4999999999999999999999"), new BigDecimal("1E+30"));

    private final Random random;

    public Filters(Random random) {
        this.random = random;
    }

    public Question next() {
        return next(random.nextBoolean() ? Schema.BOOK : pick(Schema.TABLES));
    }

    public Question next(Table table) {
        // A few paths for the whole filter, so that conditions often meet on one.
        List<List<Link>> paths = new ArrayList<>(List.of(List.of()));
        for (int i = random.nextInt(3); i > 0; i--) {
            List<Link> path = path(table, 1 + random.nextInt(3));
            paths.add(path);
            paths.add(path.subList(0, 1));
        }
        List<Order> sort = Stream.generate(() -> new Order(pick(table.fields()), pick(List.of("asc", "desc"))))
                .limit(random.nextInt(3))
                .toList();
        Scope scope = null;
        if (table.equals(Schema.BOOK) && random.nextInt(6) == 0) {
            scope = random.nextBoolean()
                    ? new Scope("unreviewed", List.of())
                    : new Scope("ratedAtLeast", List.of(random.nextInt(4)));
        }
        return new Question(table, level(table, paths, 0), sort, scope);
    }

    public List<Link> path(Table table, int length) {
        List<Link> path = new ArrayList<>();
        while (path.size() < length) {
            path.add(pick(end(table, path).links()));
        }
        return path;
    }

    private Level level(Table table, List<List<Link>> paths, int depth) {
        Map<String, Term> terms = new LinkedHashMap<>();
        for (int i = depth == 0 ? random.nextInt(3) : 1 + random.nextInt(2); i > 0; i--) {
            Term term = term(table, paths);
            terms.put(term.key(), term);
        }
        List<Level> groups = Stream.generate(() -> level(table, paths, depth + 1))
                .limit(depth < 2 && random.nextInt(3) == 0 ? 1 + random.nextInt(2) : 0)
                .toList();
        return new Level(pick(List.of("and", "or")), List.copyOf(terms.values()), groups);
    }

    private Term term(Table table, List<List<Link>> paths) {
        Target first = target(table, paths);
        Field field = first.field();
        List<Target> targets = new ArrayList<>(List.of(first));
        Target second = target(table, paths);
        if (second.field().values().equals(field.values())) {
            targets.add(second);
        }
        String joiner = pick(List.of("or", "and"));
        Object sample = field.values().get(0);
        if (random.nextInt(5) == 0 || (sample instanceof Boolean && random.nextBoolean())) {
            String flag = pick(sample instanceof Boolean && random.nextInt(4) > 0 ? BOOLEAN_TESTS : NULL_TESTS);
            return new Term(targets, joiner, flag, "", random.nextBoolean());
        }
        String predicate = pick(sample instanceof String && random.nextBoolean() ? TEXT_TESTS : COMPARISONS);
        if (random.nextInt(5) > 0) {
            return new Term(targets, joiner, predicate, "", argument(field, predicate));
        }
        return new Term(
                targets, joiner, predicate, pick(List.of("_any", "_all")), some(() -> argument(field, predicate)));
    }

    private Target target(Table table, List<List<Link>> paths) {
        List<Link> path = pick(paths);
        Field field = pick(end(table, path).fields());
        Link last = path.isEmpty() ? null : path.get(path.size() - 1);
        if (last != null && field.name().equals("id")) {
            // Such a key spells the attribute that holds the link, as author_id does, and that reading wins.
            for (Field key : last.from().fields()) {
                if (key.name().equals(last.name() + "_id")) {
                    return new Target(path.subList(0, path.size() - 1), key);
                }
            }
        }
        return new Target(path, field);
    }

    private Object argument(Field field, String predicate) {
        return switch (predicate) {
            case "eq", "not_eq" -> valueOrNull(field);
            case "in", "not_in" -> some(() -> valueOrNull(field));
            case "matches", "does_not_match" -> pick(PATTERNS);
            default -> value(field);
        };
    }

    private Object valueOrNull(Field field) {
        return random.nextInt(10) == 0 ? null : value(field);
    }

    private Object value(Field field) {
        return pick(field.name().equals("price") && random.nextInt(3) == 0 ? NEAR_PRICES : field.values());
    }

    private List<Object> some(Supplier<Object> each) {
        return Stream.generate(each)
                .limit(random.nextInt(12) == 0 ? 0 : 1 + random.nextInt(3))
                .toList();
    }

    private static Table end(Table table, List<Link> path) {
        return path.isEmpty() ? table : path.get(path.size() - 1).to();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
