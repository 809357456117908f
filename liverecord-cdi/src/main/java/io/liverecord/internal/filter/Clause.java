package io.liverecord.internal.filter;

import io.liverecord.internal.filter.Node.Condition;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One author's conditions, a client's or a scope's, with the joins that they share. */
public final class Clause {
    private static final int FEW = 4;

    private final Node node;
    private final boolean trusted;
    private final Map<List<Association>, Set<Attribute>> needed;
    private final List<Condition> conditions = new ArrayList<>();
    private final List<Join> joins = new ArrayList<>();
    private final Formula formula;
    private final Join root;
    private final Node widened;
    private final boolean trivial;
    private final int hash;

    /** The expression over the places of its conditions, which is quicker to walk than the nodes. */
    private record Formula(int condition, boolean all, List<Formula> members) {
        boolean holds(IntPredicate truth) {
            if (condition >= 0) {
                return truth.test(condition);
            }
            for (int i = 0; i < members.size(); i++) {
                if (members.get(i).holds(truth) != all) {
                    return !all;
                }
            }
            return all;
        }
    }

    /** @param needed by path, what a viewer must see of a row; empty for a trusted clause */
    Clause(Model model, Node node, boolean trusted, Map<List<Association>, Set<Attribute>> needed) {
        this.node = node;
        this.trusted = trusted;
        this.needed = needed;
        formula = compile(node, conditions);
        root = join(List.of(), model, conditions, needed, joins);
        widened = node.replacing(condition -> isTrueOfHiddenRow(condition, trusted) ? Node.Group.TRUE : condition);
        trivial = joins.size() == 1
                && conditions.size() <= FEW
                && conditions.stream()
                        .allMatch(
                                condition -> condition.isAlwaysDecided() && !(condition.check() instanceof Check.Like));
        hash = Objects.hash(node, trusted, needed);
    }

    public Node node() {
        return node;
    }

    /** What SQL can ask without knowing the viewer: it holds wherever the clause does for some viewer. */
    public Node widened() {
        return widened;
    }

    /** Whether {@link #widened()} takes this condition as true. */
    public boolean isWidened(int condition) {
        return isTrueOfHiddenRow(conditions.get(condition), trusted);
    }

    /** A trusted clause sees every row and attribute. */
    public boolean isTrusted() {
        return trusted;
    }

    /** Whether Java evaluates it faster than it could look up an earlier answer. */
    public boolean isTrivial() {
        return trivial;
    }

    public List<Condition> conditions() {
        return conditions;
    }

    public Join root() {
        return root;
    }

    /** The root and all below it, each after its parent. */
    public List<Join> joins() {
        return joins;
    }

    /** Whether the clause holds, given which of its {@link #conditions()} do. */
    public boolean holds(IntPredicate truth) {
        return formula.holds(truth);
    }

    boolean isAll() {
        return node.equals(Node.Group.TRUE) && root.needed().isEmpty();
    }

    int parameters() {
        return conditions.stream()
                .mapToInt(condition -> condition.check() instanceof Check.In in
                        ? in.constants().size()
                        : 1)
                .sum();
    }

    private static boolean isTrueOfHiddenRow(Condition condition, boolean trusted) {
        return !trusted && !condition.path().isEmpty() && condition.check().holdsOnNull();
    }

    private static Formula compile(Node node, List<Condition> conditions) {
        if (node instanceof Node.Group group) {
            List<Formula> members = new ArrayList<>();
            group.members().forEach(member -> members.add(compile(member, conditions)));
            return new Formula(-1, group.all(), members);
        }
        conditions.add((Condition) node);
        return new Formula(conditions.size() - 1, true, List.of());
    }

    private static Join join(
            List<Association> path,
            Model model,
            List<Condition> conditions,
            Map<List<Association>, Set<Attribute>> needed,
            List<Join> joins) {
        List<Integer> own = IntStream.range(0, conditions.size())
                .filter(i -> conditions.get(i).path().equals(path))
                .boxed()
                .toList();
        List<Join> children = new ArrayList<>();
        Join join =
                new Join(joins.size(), path, model, own, List.copyOf(needed.getOrDefault(path, Set.of())), children);
        joins.add(join);
        conditions.stream()
                .map(Condition::path)
                .filter(longer -> longer.size() > path.size()
                        && longer.subList(0, path.size()).equals(path))
                .map(longer -> List.copyOf(longer.subList(0, path.size() + 1)))
                .distinct()
                .forEachOrdered(
                        next -> children.add(join(next, next.get(path.size()).target(), conditions, needed, joins)));
        return join;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Clause that
                        && hash == that.hash
                        && trusted == that.trusted
                        && root.model().equals(that.root.model())
                        && node.equals(that.node)
                        && needed.equals(that.needed));
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
