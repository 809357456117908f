package io.liverecord.internal.filter;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a condition asks of one value. Values are in the normal form of their {@link ValueType}. */
public sealed interface Check {
    /** Whether the check is true of a value, if Java can know. */
    enum Verdict {
        YES,
        NO,
        ASK_DATABASE;

        static Verdict of(boolean holds) {
            return holds ? YES : NO;
        }
    }

    /** The verdict on a value that is not NULL. */
    Verdict on(Object value, ValueType type);

    default boolean holdsOnNull() {
        return false;
    }

    /** Whether {@link #on} never leaves a value of this type to the database. */
    default boolean isAlwaysDecided(ValueType type) {
        return true;
    }

    record IsNull(boolean negated) implements Check {
        @Override
        public Verdict on(Object value, ValueType type) {
            return Verdict.of(negated);
        }

        @Override
        public boolean holdsOnNull() {
            return !negated;
        }
    }

    /** @param constants at least one; from the normal form to what JPA binds */
    record In(Map<Object, Object> constants, boolean negated) implements Check {
        @Override
        public Verdict on(Object value, ValueType type) {
            return Verdict.of(constants.containsKey(value) != negated);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof In that
                    && negated == that.negated
                    && constants.keySet().equals(that.constants.keySet());
        }

        @Override
        public int hashCode() {
            return constants.keySet().hashCode() + (negated ? 1 : 0);
        }
    }

    record Compare(boolean less, boolean orEqual, Object constant) implements Check {
        @Override
        public Verdict on(Object value, ValueType type) {
            int order = type.compare(value, constant);
            if (order == Sort.UNDECIDED) {
                return Verdict.ASK_DATABASE;
            }
            return Verdict.of(order == 0 ? orEqual : (order < 0) == less);
        }

        @Override
        public boolean isAlwaysDecided(ValueType type) {
            return type.isOrderedInJava();
        }
    }

    record Like(LikePattern pattern, boolean ignoresCase, boolean negated) implements Check {
        @Override
        public Verdict on(Object value, ValueType type) {
            String text = (String) value;
            if (ignoresCase) {
                return pattern.isFoldedAlikeEverywhere() && LikePattern.isFoldedAlikeEverywhere(text)
                        ? Verdict.of(pattern.matchesIgnoringCase(text) != negated)
                        : Verdict.ASK_DATABASE;
            }
            // H2's underscore takes a UTF-16 unit, and PostgreSQL's a code point.
            return pattern.hasSingleWildcard() && text.codePointCount(0, text.length()) != text.length()
                    ? Verdict.ASK_DATABASE
                    : Verdict.of(pattern.matches(text) != negated);
        }

        @Override
        public boolean isAlwaysDecided(ValueType type) {
            return !ignoresCase && !pattern.hasSingleWildcard();
        }
    }
}
