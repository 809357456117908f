package io.liverecord.internal.filter;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The end of a key, such as {@code not_eq} or {@code cont_any}. */
record Predicate(Base base, Quantifier quantifier, String name) {
    static final Predicate BARE = new Predicate(Base.EQ, Quantifier.ONE, "eq");
    static final List<Predicate> LONGEST_FIRST = all();

    enum Family {
        EQUALITY,
        ORDER,
        MEMBERSHIP,
        PATTERN,
        FLAG
    }

    enum Base {
        EQ(Family.EQUALITY),
        NOT_EQ(Family.EQUALITY),
        LT(Family.ORDER),
        LTEQ(Family.ORDER),
        GT(Family.ORDER),
        GTEQ(Family.ORDER),
        IN(Family.MEMBERSHIP),
        NOT_IN(Family.MEMBERSHIP),
        MATCHES(Family.PATTERN),
        DOES_NOT_MATCH(Family.PATTERN),
        CONT(Family.PATTERN),
        NOT_CONT(Family.PATTERN),
        START(Family.PATTERN),
        NOT_START(Family.PATTERN),
        END(Family.PATTERN),
        NOT_END(Family.PATTERN),
        I_CONT(Family.PATTERN),
        NOT_I_CONT(Family.PATTERN),
        TRUE(Family.FLAG),
        NOT_TRUE(Family.FLAG),
        FALSE(Family.FLAG),
        NOT_FALSE(Family.FLAG),
        NULL(Family.FLAG),
        NOT_NULL(Family.FLAG),
        PRESENT(Family.FLAG),
        BLANK(Family.FLAG);

        private final Family family;

        Base(Family family) {
            this.family = family;
        }

        Family family() {
            return family;
        }

        boolean isNegated() {
            return name().contains("NOT_");
        }
    }

    enum Quantifier {
        ONE,
        ANY,
        ALL
    }

    private static List<Predicate> all() {
        List<Predicate> all = new ArrayList<>();
        for (Base base : Base.values()) {
            String name = base.name().toLowerCase(Locale.ROOT);
            all.add(new Predicate(base, Quantifier.ONE, name));
            if (base.family() != Family.FLAG) {
                all.add(new Predicate(base, Quantifier.ANY, name + "_any"));
                all.add(new Predicate(base, Quantifier.ALL, name + "_all"));
            }
        }
        all.sort(Comparator.comparingInt(predicate -> -predicate.name().length()));
        return List.copyOf(all);
    }
}
