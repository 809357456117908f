package io.liverecord.internal.filter;

import io.liverecord.internal.config.Setting;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Model;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checked {@code where}: clauses that must all hold. Equal filters match the same records for the same viewer. */
public final class Filter {
    /** PostgreSQL's protocol counts parameters in 16 bits, and a statement needs some for itself. */
    static final int MAX_PARAMETERS = 30_000;

    private final Model model;
    private final List<Clause> clauses;
    private final Set<Clause> unordered;
    private final List<List<Association>> paths;
    private final boolean trivial;
    private final int hash;

    private Filter(Model model, Stream<Clause> given) {
        this.model = model;
        clauses = given.filter(clause -> !clause.isAll()).distinct().toList();
        unordered = Set.copyOf(clauses);
        paths = clauses.stream()
                .flatMap(clause -> clause.joins().stream())
                .map(Join::path)
                .filter(path -> !path.isEmpty())
                .distinct()
                .toList();
        trivial = clauses.stream().allMatch(Clause::isTrivial);
        hash = 31 * model.hashCode() + unordered.hashCode();
        if (clauses.stream().mapToInt(Clause::parameters).sum() > MAX_PARAMETERS) {
            throw Setting.FILTER_LIST_LENGTH.exceeded("A filter and its scopes hold more than " + MAX_PARAMETERS
                    + " values, which no setting allows, because a statement cannot bind more.");
        }
    }

    static Filter of(Model model, Clause clause) {
        return new Filter(model, Stream.of(clause));
    }

    static Filter trusted(Model model, Node node) {
        return of(model, new Clause(model, node, true, Map.of()));
    }

    public static Filter all(Model model) {
        return new Filter(model, Stream.empty());
    }

    public Model model() {
        return model;
    }

    public boolean isAll() {
        return clauses.isEmpty();
    }

    /** Whether it plainly matches nothing, as {@code Where.none()} does. */
    public boolean isNone() {
        return clauses.stream().anyMatch(clause -> clause.node().equals(Node.Group.FALSE));
    }

    /** Matches what both match. Each keeps its own joins. The other filter may be on a supertype of this model. */
    public Filter and(Filter other) {
        if (!other.model.type().isAssignableFrom(model.type())) {
            throw new IllegalArgumentException(
                    "A filter on " + other.model.entityName() + " does not apply to " + model.entityName() + ".");
        }
        return other.isAll() ? this : new Filter(model, Stream.concat(clauses.stream(), other.clauses.stream()));
    }

    /** Every distinct path, each after its prefixes. */
    public List<List<Association>> paths() {
        return paths;
    }

    /** Whether a record can start to match, for any viewer, just because a row on a path is unlinked or deleted. */
    public boolean matchesOnAbsence() {
        return clauses.stream()
                .map(Clause::widened)
                .anyMatch(node -> node.conditions()
                        .filter(condition ->
                                !condition.path().isEmpty() && condition.check().holdsOnNull())
                        .anyMatch(condition -> !node.needsRow(condition.path().stream()
                                .map(Association::attribute)
                                .toList())));
    }

    /** Whether Java decides it from the record's own attributes, with nothing to prepare. */
    public boolean isTrivial() {
        return trivial;
    }

    /** Matches those of its records whose value in this column is NULL, or those whose value is not. */
    public Filter andNull(Operand operand, boolean isNull) {
        return and(trusted(model, new Node.Condition(List.of(), operand, new Check.IsNull(!isNull))));
    }

    /** The most selective equality on the record itself that every match satisfies. */
    public @Nullable Equality equality() {
        return clauses.stream()
                .flatMap(clause -> clause.node().conjuncts().stream())
                .flatMap(node -> Stream.ofNullable(Equality.of(node)))
                .min(Comparator.comparingDouble(Equality::share)
                        .thenComparing(equality -> equality.operand().toString()))
                .orElse(null);
    }

    public List<Clause> clauses() {
        return clauses;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Filter that
                        && hash == that.hash
                        && model.equals(that.model)
                        && unordered.equals(that.unordered));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** Holds no values, so it may be logged. */
    @Override
    public String toString() {
        return model.entityName()
                + clauses.stream()
                        .flatMap(clause -> clause.node().conditions())
                        .map(condition -> Join.dotted(condition.path()) + condition.operand())
                        .distinct()
                        .toList();
    }
}
