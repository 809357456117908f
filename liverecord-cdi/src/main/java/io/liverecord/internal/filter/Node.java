package io.liverecord.internal.filter;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A filter's expression. Only a condition can be negated, never a group, so SQL's UNKNOWN acts as FALSE throughout and
 * making a condition true never loses a match.
 */
public sealed interface Node {

    /** A check on a value of the row at the end of a path. The empty path is the record itself. */
    record Condition(List<Association> path, Operand operand, Check check) implements Node {
        /** Whether matching it never needs the database. */
        public boolean isAlwaysDecided() {
            return !operand.isOpaque() && check.isAlwaysDecided(operand.type());
        }
    }

    /** Holds when all members do, or else when any does. */
    record Group(boolean all, Set<Node> members) implements Node {
        public static final Node TRUE = new Group(true, Set.of());
        public static final Node FALSE = new Group(false, Set.of());
    }

    /** A group in its simplest form, so that equal filters are equal however they were written. */
    static Node group(boolean all, Collection<? extends Node> members) {
        Node decisive = all ? Group.FALSE : Group.TRUE;
        Set<Node> flat = new LinkedHashSet<>();
        for (Node member : members) {
            if (member.equals(decisive)) {
                return decisive;
            } else if (member instanceof Group group && group.all() == all) {
                flat.addAll(group.members());
            } else {
                flat.add(member);
            }
        }
        return flat.size() == 1 ? flat.iterator().next() : new Group(all, Collections.unmodifiableSet(flat));
    }

    default Stream<Condition> conditions() {
        return this instanceof Group group
                ? group.members().stream().flatMap(Node::conditions)
                : Stream.of((Condition) this);
    }

    /** The parts that must all hold. */
    default Set<Node> conjuncts() {
        return this instanceof Group group && group.all() ? group.members() : Set.of(this);
    }

    default Node replacing(Function<Condition, Node> replacement) {
        if (this instanceof Group group) {
            return group(
                    group.all(),
                    group.members().stream()
                            .map(member -> member.replacing(replacement))
                            .toList());
        }
        return replacement.apply((Condition) this);
    }

    /** Each of its paths up to the first to-many step. */
    default Set<List<Association>> toManyPaths() {
        Set<List<Association>> paths = new LinkedHashSet<>();
        conditions()
                .map(Condition::path)
                .forEach(path -> IntStream.range(0, path.size())
                        .filter(i -> path.get(i).isMany())
                        .findFirst()
                        .ifPresent(i -> paths.add(path.subList(0, i + 1))));
        return paths;
    }

    /** Whether the path of every condition starts with this one. */
    default boolean isBelow(List<Association> start) {
        return conditions().allMatch(condition -> startsWith(condition.path(), start));
    }

    /** The same conditions, seen from the row at the end of a path that they are all {@linkplain #isBelow below}. */
    default Node below(List<Association> start) {
        return replacing(condition -> new Condition(
                List.copyOf(
                        condition.path().subList(start.size(), condition.path().size())),
                condition.operand(),
                condition.check()));
    }

    /** Whether the expression is false, whatever else holds, where these steps lead to no row. */
    default boolean needsRow(List<Attribute> steps) {
        return replacing(condition -> {
                    List<Attribute> own = Stream.concat(
                                    condition.path().stream().map(Association::attribute),
                                    Stream.ofNullable(condition.operand().toOne()))
                            .toList();
                    return startsWith(own, steps) && !condition.check().holdsOnNull() ? Group.FALSE : Group.TRUE;
                })
                .equals(Group.FALSE);
    }

    private static boolean startsWith(List<?> path, List<?> start) {
        return path.size() >= start.size() && path.subList(0, start.size()).equals(start);
    }
}
