package io.liverecord.internal.filter;

import io.liverecord.Viewer;
import io.liverecord.internal.filter.Node.Condition;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the paths in a policy's scope with the ids that they lead to: {@code project.memberships.person = 'ann'}
 * becomes {@code project_id IN (3, 7)}. An ordinary index serves that, Java can match it without loading a project, and
 * all members of the same projects get equal filters, which share their work.
 *
 * <p>When the ids change, the viewer's queries load again. So only paths whose ids rarely change are replaced: those
 * through a collection of a parent row, such as its memberships, and those that compare with the viewer's own name.
 */
public final class ScopeLookups {
    private final @Nullable String viewerName;
    private final Function<IdLookup, Set<Key>> ids;

    private ScopeLookups(@Nullable String viewerName, Function<IdLookup, Set<Key>> ids) {
        this.viewerName = viewerName;
        this.ids = ids;
    }

    /** The lookups that {@link #resolve} will ask for. */
    public static List<IdLookup> of(Filter scope, Viewer viewer) {
        Set<IdLookup> lookups = new LinkedHashSet<>();
        resolve(scope, viewer, lookup -> {
            lookups.add(lookup);
            return Set.of();
        });
        return List.copyOf(lookups);
    }

    /** A filter that matches the same records as the scope, for as long as the lookups have these ids. */
    public static Filter resolve(Filter scope, Viewer viewer, Function<IdLookup, Set<Key>> ids) {
        if (scope.paths().isEmpty()) {
            return scope;
        }
        ScopeLookups rewriter = new ScopeLookups(viewer.name(), ids);
        Filter resolved = Filter.all(scope.model());
        for (Clause clause : scope.clauses()) {
            resolved = resolved.and(Filter.trusted(scope.model(), rewriter.rewrite(clause.node())));
        }
        return resolved;
    }

    private Node rewrite(Node node) {
        if (node instanceof Node.Group group && !group.all()) {
            return anyOf(group.members().stream().map(this::rewrite).toList());
        }
        List<Node> remaining = new ArrayList<>(node.conjuncts());
        List<Node> rewritten = new ArrayList<>();
        for (Node member : node.conjuncts()) {
            List<Association> parent = remaining.contains(member) ? parentPathOf(member) : List.of();
            List<Node> together =
                    remaining.stream().filter(other -> other.isBelow(parent)).toList();
            IdLookup lookup = parent.isEmpty() || !together.contains(member) || sharesCollection(together, remaining)
                    ? null
                    : lookupFor(parent, Node.group(true, together).below(parent));
            if (lookup != null) {
                remaining.removeAll(together);
                rewritten.add(foreignKeyIn(parent, ids.apply(lookup)));
            }
        }
        for (Node member : remaining) {
            boolean standsAlone = member instanceof Node.Group && !sharesCollection(List.of(member), remaining);
            rewritten.add(standsAlone ? rewrite(member) : member);
        }
        return Node.group(true, rewritten);
    }

    /** The to-one steps to the row whose ids could stand for this condition. Empty if there is no such row. */
    private List<Association> parentPathOf(Node member) {
        for (List<Association> toMany : member.toManyPaths()) {
            List<Association> parent = toMany.subList(0, toMany.size() - 1);
            if (!parent.isEmpty()) {
                return parent;
            }
        }
        return member instanceof Condition condition && !condition.path().isEmpty() && namesViewer(condition)
                ? condition.path().subList(0, 1)
                : List.of();
    }

    /** Conditions on one collection speak of the same element, so they cannot be answered apart. */
    private static boolean sharesCollection(List<Node> some, List<Node> all) {
        Set<List<Association>> collections = Node.group(true, some).toManyPaths();
        return all.stream()
                .filter(other -> !some.contains(other))
                .anyMatch(other -> !Collections.disjoint(other.toManyPaths(), collections));
    }

    /** Null for conditions whose changes could not be traced to the viewers that they concern. */
    private @Nullable IdLookup lookupFor(List<Association> parent, Node conditions) {
        Model model = parent.get(parent.size() - 1).target();
        boolean hasSimpleKey = parent.stream().allMatch(step -> step.isOwner() && !step.isMany())
                && model.idColumns().size() == 1
                && !foreignKeyOf(parent).isOpaque();
        Filter filter = Filter.trusted(model, conditions);
        Condition equality = conditions.conjuncts().stream()
                .flatMap(node -> node instanceof Condition condition && equalityOf(condition) != null
                        ? Stream.of(condition)
                        : Stream.empty())
                .min(Comparator.comparing((Condition condition) -> !namesViewer(condition))
                        .thenComparingDouble(condition ->
                                Objects.requireNonNull(equalityOf(condition)).share()))
                .orElse(null);
        if (!hasSimpleKey || equality == null || filter.matchesOnAbsence()) {
            return null;
        }
        return new IdLookup(
                new IdLookup.Selector(model, filter.paths(), equality.path(), equality.operand()),
                conditions.replacing(condition -> condition.equals(equality) ? Node.Group.TRUE : condition),
                ((Check.In) equality.check()).constants());
    }

    private boolean namesViewer(Condition condition) {
        Equality equality = equalityOf(condition);
        return viewerName != null && equality != null && equality.constants().contains(viewerName);
    }

    private static @Nullable Equality equalityOf(Condition condition) {
        return Equality.of(condition.below(condition.path()));
    }

    private static Operand foreignKeyOf(List<Association> parent) {
        Association last = parent.get(parent.size() - 1);
        return Operand.ofKey(last.attribute(), last.target()).get(0);
    }

    private static Node foreignKeyIn(List<Association> parent, Set<Key> keys) {
        Operand foreignKey = foreignKeyOf(parent);
        Map<Object, Object> constants = new LinkedHashMap<>();
        keys.stream()
                .sorted()
                .map(foreignKey::readFrom)
                .forEach(id -> constants.put(id, foreignKey.type().bindable(id)));
        return constants.isEmpty()
                ? Node.Group.FALSE
                : new Condition(
                        List.copyOf(parent.subList(0, parent.size() - 1)), foreignKey, new Check.In(constants, false));
    }

    /** Merges alternatives on one column into one list, because an index serves a list better than an OR. */
    private static Node anyOf(List<Node> alternatives) {
        Map<Object, Node> merged = new LinkedHashMap<>();
        for (Node node : alternatives) {
            if (node instanceof Condition condition && equalityOf(condition) != null) {
                merged.merge(List.of(condition.path(), condition.operand()), node, ScopeLookups::union);
            } else {
                merged.put(node, node);
            }
        }
        return Node.group(false, merged.values());
    }

    private static Node union(Node one, Node other) {
        Condition first = (Condition) one;
        Map<Object, Object> constants = new LinkedHashMap<>(((Check.In) first.check()).constants());
        constants.putAll(((Check.In) ((Condition) other).check()).constants());
        return new Condition(first.path(), first.operand(), new Check.In(constants, false));
    }
}
