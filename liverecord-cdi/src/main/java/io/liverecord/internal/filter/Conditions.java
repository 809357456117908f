package io.liverecord.internal.filter;

import io.liverecord.internal.filter.KeyReader.Target;
import io.liverecord.internal.filter.Predicate.Base;
import io.liverecord.internal.filter.Predicate.Family;
import io.liverecord.internal.filter.Predicate.Quantifier;
import io.liverecord.internal.model.Association;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The meaning of each predicate, for one attribute, in terms of the four checks. */
final class Conditions {
    /** Matching takes time in proportion to the pattern's length times the text's. */
    private static final int LONGEST_PATTERN = 1_000;

    private static final Set<Base> NULL_TESTS = Set.of(Base.NULL, Base.NOT_NULL, Base.PRESENT, Base.BLANK);

    private final Target target;
    private final Budget budget;
    private final List<Operand> operands;
    private final Operand operand;

    Conditions(Target target, Budget budget) {
        this.target = target;
        this.budget = budget;
        operands = target.field().operands();
        operand = operands.get(0);
    }

    /** Why the predicate does not apply to the field, whatever the value. */
    static @Nullable String misuse(Field field, Predicate predicate) {
        Family family = predicate.base().family();
        if (field.operands().isEmpty()) {
            Association many = field.attribute().association();
            return field.name() + " holds no single value"
                    + (many == null ? "" : "; ask for " + many.wireName() + "_id instead");
        } else if (NULL_TESTS.contains(predicate.base())) {
            return null;
        }
        Operand operand = field.operands().get(0);
        if (!operand.isComparable()) {
            return "the database cannot compare " + field.name() + ", so it takes only null tests";
        } else if (field.operands().size() > 1 && family != Family.EQUALITY && family != Family.MEMBERSHIP) {
            return "a composite key takes only eq, not_eq, in, not_in and null tests";
        } else if (family == Family.PATTERN && !operand.isPlainText()) {
            return field.name() + " is not stored as plain text";
        } else if (family == Family.FLAG && !operand.type().equals(SimpleTypes.BOOLEAN)) {
            return field.name() + " is not a boolean";
        }
        return null;
    }

    Node of(Predicate predicate, @Nullable Object value) {
        if (predicate.quantifier() == Quantifier.ONE) {
            return one(predicate.base(), value);
        }
        List<Node> members = new ArrayList<>();
        for (Object each : asList(value)) {
            members.add(one(predicate.base(), each));
        }
        if (members.isEmpty()) {
            budget.condition();
        }
        return Node.group(predicate.quantifier() == Quantifier.ALL, members);
    }

    private Node one(Base base, @Nullable Object value) {
        budget.condition();
        return switch (base.family()) {
            case EQUALITY -> value == null ? isNull(base.isNegated()) : in(List.of(single(value)), base.isNegated());
            case ORDER -> compare(base, single(value));
            case MEMBERSHIP -> membership(asList(value), base.isNegated());
            case PATTERN -> like(base, (String) SimpleTypes.TEXT.read(single(value)));
            case FLAG -> flag(base, (Boolean) SimpleTypes.BOOLEAN.read(value == null ? "" : single(value)));
        };
    }

    private Node compare(Base base, Object value) {
        boolean less = base == Base.LT || base == Base.LTEQ;
        boolean orEqual = base == Base.LTEQ || base == Base.GTEQ;
        return condition(
                operand, new Check.Compare(less, orEqual, constants(value).get(0)));
    }

    private Node membership(Collection<?> values, boolean negated) {
        budget.listed(values.size());
        List<Object> known =
                values.stream().filter(Objects::nonNull).map(Conditions::single).toList();
        Node node = in(known, negated);
        // As in SQL, nothing is known to differ from NULL.
        return negated && known.size() < values.size() ? Node.Group.FALSE : node;
    }

    private Node in(List<Object> values, boolean negated) {
        if (operands.size() == 1 && !values.isEmpty()) {
            return among(
                    operand,
                    values.stream().map(value -> constants(value).get(0)).toList(),
                    negated);
        }
        List<Node> keys = new ArrayList<>();
        for (Object value : values) {
            if (!keys.isEmpty()) {
                budget.condition();
            }
            List<Object> parts = constants(value);
            List<Node> columns = new ArrayList<>();
            for (int i = 0; i < parts.size(); i++) {
                columns.add(among(operands.get(i), List.of(parts.get(i)), negated));
            }
            keys.add(Node.group(!negated, columns));
        }
        return Node.group(negated, keys);
    }

    private Node like(Base base, String text) {
        if (text.length() > LONGEST_PATTERN) {
            throw new UnusableValue("text of at most " + LONGEST_PATTERN + " characters");
        }
        LikePattern pattern =
                switch (base) {
                    case MATCHES, DOES_NOT_MATCH -> LikePattern.parse(text);
                    case START, NOT_START -> LikePattern.startingWith(text);
                    case END, NOT_END -> LikePattern.endingWith(text);
                    default -> LikePattern.containing(text);
                };
        boolean ignoresCase = base == Base.I_CONT || base == Base.NOT_I_CONT;
        return condition(operand, new Check.Like(pattern, ignoresCase, base.isNegated()));
    }

    private Node flag(Base base, boolean value) {
        boolean asNamed = value != base.isNegated();
        return switch (base) {
            case NULL, NOT_NULL -> isNull(!asNamed);
            case BLANK -> blank(!asNamed);
            case PRESENT -> blank(asNamed);
            default -> among(operand, constants(asNamed == (base == Base.TRUE || base == Base.NOT_TRUE)), false);
        };
    }

    private Node blank(boolean negated) {
        if (operands.size() > 1 || !operand.type().equals(SimpleTypes.TEXT) || !operand.isComparable()) {
            return isNull(negated);
        }
        return Node.group(negated, List.of(isNull(negated), among(operand, constants(""), negated)));
    }

    private Node isNull(boolean negated) {
        return condition(operand, new Check.IsNull(negated));
    }

    private Node among(Operand column, List<Object> normals, boolean negated) {
        Map<Object, Object> constants = new LinkedHashMap<>();
        normals.forEach(normal -> constants.put(normal, column.type().bindable(normal)));
        return condition(column, new Check.In(Collections.unmodifiableMap(constants), negated));
    }

    private Node condition(Operand column, Check check) {
        return new Node.Condition(target.path(), column, check);
    }

    /** One normal form for each of the field's columns. */
    private List<Object> constants(Object value) {
        List<Object> parts = target.field().split(value);
        List<Object> constants = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            constants.add(operands.get(i).constant(parts.get(i)));
        }
        return constants;
    }

    private static Collection<?> asList(@Nullable Object value) {
        return value instanceof Collection<?> list ? list : Collections.singletonList(value);
    }

    private static Object single(@Nullable Object value) {
        if (value == null) {
            throw new UnusableValue("a value other than null, for which there is _null");
        } else if (value instanceof Collection<?> || value instanceof Map<?, ?>) {
            throw new UnusableValue("a single value here; lists go with _in, _any and _all");
        }
        return value;
    }
}
