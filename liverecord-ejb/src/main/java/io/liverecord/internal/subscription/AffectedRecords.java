package io.liverecord.internal.subscription;

import io.liverecord.internal.filter.Clause;
import io.liverecord.internal.filter.Filter;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Matcher;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.reading.Scope;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Describes records that are too many to list by the rows that they belong to, such as "the issues of project 4".
 *
 * @param parents for some to-one paths from the model, the keys of the rows that they lead to from these records. With
 *     no path, any record of the model may be among them
 */
public record AffectedRecords(Model model, Map<List<Association>, Set<Key>> parents) {
    private static final int MOST_PARENTS = 200;

    public static AffectedRecords any(Model model) {
        return new AffectedRecords(model, Map.of());
    }

    /** The records whose path leads to one of the targets. */
    public static AffectedRecords leadingTo(Model model, List<Association> path, Set<Key> targets, Rows rows) {
        Map<List<Association>, Set<Key>> parents = new HashMap<>();
        for (int length = 1; length <= path.size() && !path.get(length - 1).isMany(); length++) {
            Model parent = path.get(length - 1).target();
            Set<Key> keys = rows.reaching(parent, path.subList(length, path.size()), targets, MOST_PARENTS);
            if (keys != null) {
                parents.put(List.copyOf(path.subList(0, length)), keys);
            }
        }
        return new AffectedRecords(model, parents);
    }

    /**
     * Whether a viewer with these scopes can have been given another verdict on any of the records.
     *
     * @param hasChanged whether a parent row's values may have been others before
     */
    public boolean concern(Collection<Scope> scopes, Rows rows, Predicate<Key> hasChanged) {
        for (Scope scope : scopes) {
            // With no code per record and no path, a verdict follows from the record alone.
            boolean readsOtherRows =
                    scope.declared().judgesRecords() || !scope.filter().paths().isEmpty();
            if (scope.model().root() == model.root() && readsOtherRows && mayMatch(scope.filter(), rows, hasChanged)) {
                return true;
            }
        }
        return false;
    }

    /** Whether any of the records can match this filter, or did before. */
    boolean mayMatch(Filter filter, Rows rows, Predicate<Key> hasChanged) {
        for (Map.Entry<List<Association>, Set<Key>> entry : parents.entrySet()) {
            List<Association> path = entry.getKey();
            boolean readsParent = filter.paths().contains(path);
            if (readsParent) {
                rows.load(entry.getValue());
            }
            if (!anyMayMatch(filter, path, entry.getValue(), readsParent ? rows : null, hasChanged)) {
                return false;
            }
        }
        return true;
    }

    private static boolean anyMayMatch(
            Filter filter, List<Association> path, Set<Key> keys, @Nullable Rows rows, Predicate<Key> hasChanged) {
        for (Key key : keys) {
            Row parent = rows == null || hasChanged.test(key) ? null : rows.get(key);
            Object entity = parent != null && parent.exists() ? parent.entity() : null;
            boolean mayHold = true;
            for (Clause clause : filter.clauses()) {
                mayHold = mayHold && Matcher.mayHoldThrough(clause, path, key, entity);
            }
            if (mayHold) {
                return true;
            }
        }
        return false;
    }
}
