package io.liverecord.internal.query;

import io.liverecord.internal.filter.Check;
import io.liverecord.internal.filter.Clause;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.filter.Join;
import io.liverecord.internal.filter.Node;
import io.liverecord.internal.filter.Operand;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Matches records in memory, with the answers that the database would give. It remembers whatever does not depend on
 * the viewer, so it serves one snapshot and one thread. A sight may use the same matcher.
 */
public final class Matcher {
    private final RecordReader reader;
    private final Verdicts verdicts;
    private final Map<Clause, ClauseMatcher> clauses = new HashMap<>();

    public Matcher(RecordReader reader) {
        this.reader = reader;
        this.verdicts = new Verdicts(reader);
    }

    /** Reads in batches what matching these records would otherwise read one at a time. */
    public void prepare(Filter filter, Collection<Object> entities) {
        for (Clause clause : filter.clauses()) {
            walk(clause.root(), entities, (join, rows) -> {
                for (int condition : join.conditions()) {
                    verdicts.prepare(join.model(), clause.conditions().get(condition), rows);
                }
            });
        }
    }

    /** Whether {@link RecordReader#keys} returns the record: true at least where it matches for some viewer. */
    public boolean mayMatch(Filter filter, Object entity) {
        if (!filter.model().type().isInstance(entity)) {
            return false;
        }
        List<Clause> all = filter.clauses();
        for (int i = 0; i < all.size(); i++) {
            Clause clause = all.get(i);
            boolean holds = clause.isTrivial()
                    ? clause.holds(
                            condition -> Verdicts.inJava(clause.conditions().get(condition), entity))
                    : matcher(clause).mayMatch(entity);
            if (!holds) {
                return false;
            }
        }
        return true;
    }

    /** Whether the record matches for a viewer. Whether the viewer may see it at all is the caller's to check. */
    public boolean matches(Filter filter, Object entity, Sight sight) {
        return mayMatch(filter, entity) && stillMatches(filter, entity, sight);
    }

    /** The same, for a record that {@link #mayMatch}. */
    public boolean stillMatches(Filter filter, Object entity, Sight sight) {
        List<Clause> all = filter.clauses();
        for (int i = 0; i < all.size(); i++) {
            Clause clause = all.get(i);
            Join root = clause.root();
            if (sight != Sight.ALL && !root.needed().isEmpty() && !root.counts(sight.visible(entity))) {
                return false;
            }
            if (!clause.isTrusted()
                    && !root.children().isEmpty()
                    && !matcher(clause).matches(entity, sight)) {
                return false;
            }
        }
        return true;
    }

    /**
     * Whether a clause could hold for a record whose path leads to this row. Only the conditions on that row and on the
     * foreign key to it are looked at, and only those that Java decides.
     *
     * @param row the row's entity, or null to look at its key alone
     */
    public static boolean mayHoldThrough(Clause clause, List<Association> path, Key key, @Nullable Object row) {
        return clause.holds(
                i -> clause.isWidened(i) || mayHold(clause.conditions().get(i), path, key, row));
    }

    private static boolean mayHold(Node.Condition condition, List<Association> path, Key key, @Nullable Object row) {
        if (!condition.isAlwaysDecided()) {
            return true;
        } else if (row != null && condition.path().equals(path)) {
            return Verdicts.inJava(condition, row);
        }
        int last = path.size() - 1;
        Operand operand = condition.operand();
        boolean isForeignKey = path.get(last).attribute().equals(operand.toOne())
                && condition.path().equals(path.subList(0, last));
        return !isForeignKey || condition.check().on(operand.readFrom(key), operand.type()) == Check.Verdict.YES;
    }

    /** Every row on the filter's paths from this record, hidden or not, keyed by the root of its family. */
    public Set<Key> related(Filter filter, Object entity) {
        if (filter.paths().isEmpty()) {
            return Set.of();
        }
        Set<Key> keys = new HashSet<>();
        for (Clause clause : filter.clauses()) {
            walk(clause.root(), List.of(entity), (join, rows) -> {
                if (!join.path().isEmpty()) {
                    Model root = join.model().root();
                    rows.forEach(row -> keys.add(root.keyOf(row)));
                }
            });
        }
        return keys;
    }

    private ClauseMatcher matcher(Clause clause) {
        return clauses.computeIfAbsent(clause, unused -> new ClauseMatcher(clause, verdicts, reader));
    }

    private void walk(Join join, Collection<Object> rows, BiConsumer<Join, Collection<Object>> visitor) {
        Collection<Object> ofModel = rows.stream().allMatch(join.model().type()::isInstance)
                ? rows
                : rows.stream().filter(join.model().type()::isInstance).toList();
        visitor.accept(join, ofModel);
        for (Join child : join.children()) {
            Association step = child.association();
            reader.prefetch(step, ofModel);
            Set<Object> targets = Collections.newSetFromMap(new IdentityHashMap<>());
            ofModel.forEach(row -> targets.addAll(reader.targets(step, row)));
            walk(child, targets, visitor);
        }
    }
}
