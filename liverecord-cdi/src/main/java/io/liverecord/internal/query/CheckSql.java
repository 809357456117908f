package io.liverecord.internal.query;

import io.liverecord.internal.database.Comparisons;
import io.liverecord.internal.filter.Check;
import io.liverecord.internal.filter.LikePattern;
import io.liverecord.internal.filter.Operand;
import java.time.Year;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes one check of one column as JPQL that means what the check means in Java. A text column may ignore case,
 * accents or trailing spaces, so text is tested twice: plainly, which an index can serve and which at worst lets too
 * much through, and then exactly.
 */
final class CheckSql {
    private static final String NEVER = "1 = 0";

    private final Jpa jpa;

    CheckSql(Jpa jpa) {
        this.jpa = jpa;
    }

    /** Whether the column goes into an SQL function, for which a provider may need it from a joined row. */
    static boolean mayUseFunction(Check check, Operand operand) {
        return check instanceof Check.In ? operand.isCharacters() : check instanceof Check.Compare && operand.isUuid();
    }

    String of(Select select, String column, Check check, Operand operand) {
        if (check instanceof Check.IsNull isNull) {
            return column + (isNull.negated() ? " IS NOT NULL" : " IS NULL");
        } else if (check instanceof Check.In in) {
            return in(select, column, in, operand);
        } else if (check instanceof Check.Compare compare) {
            return compare(select, column, compare, operand);
        }
        return like(select, column, (Check.Like) check, operand);
    }

    /** What to sort by, so that the database agrees with Java wherever Java knows the order. */
    String ordered(String column, Operand operand) {
        if (operand.isStructuredText()) {
            return exact(column);
        } else if (isIntegerAsText(operand)) {
            return jpa.sql("CAST(? AS INTEGER)", column);
        } else if (operand.isUuid()) {
            return jpa.sql(jpa.comparisons().orderedUuid("?"), column);
        }
        return operand.isFloat() ? jpa.sql(jpa.comparisons().exactFloat("?"), column) : column;
    }

    /** A text column as the characters that the entity has. */
    String exact(String column) {
        return jpa.sql(jpa.comparisons().exact(asRead()), column);
    }

    private String asRead() {
        return jpa.trimsChar() ? jpa.comparisons().unpadded("?") : "?";
    }

    private String compare(Select select, String column, Check.Compare compare, Operand operand) {
        if (isAfterEveryTime(compare.constant(), operand)) {
            return compare.less() ? column + " IS NOT NULL" : NEVER;
        }
        String ordered = ordered(column, operand);
        Object constant = shortened(operand.type().bindable(compare.constant()), operand);
        String bound = operand.isUuid() && !ordered.equals(column)
                ? select.bind(constant.toString().replace("-", ""))
                : ordered(parameter(select, constant, operand), operand);
        return ordered + (compare.less() ? " <" : " >") + (compare.orEqual() ? "= " : " ") + bound;
    }

    private String in(Select select, String column, Check.In in, Operand operand) {
        boolean negated = in.negated();
        List<Object> values = in.constants().entrySet().stream()
                .filter(constant -> !isAfterEveryTime(constant.getKey(), operand))
                .map(constant -> shortened(constant.getValue(), operand))
                .toList();
        if (values.isEmpty()) {
            return negated ? column + " IS NOT NULL" : NEVER;
        }
        if (operand.isCharacters()) {
            List<Object> texts = values.stream().flatMap(this::spellings).toList();
            return narrowed(
                    negated || operand.isStructuredText()
                            ? column + " IS NOT NULL"
                            : among(select, column, values, false, operand),
                    oneIf(among(select, exact(column), texts, negated, operand)));
        }
        if (operand.isFloat() && !ordered(column, operand).equals(column)) {
            String[] bound = values.stream().map(select::bind).toArray(String[]::new);
            String exact = jpa.comparisons().exactFloat("?");
            String list = Stream.of(bound).map(each -> exact).collect(Collectors.joining(", ", "(", ")"));
            return "0 <> " + jpa.sql(oneIf(exact + (negated ? " NOT IN " : " IN ") + list), column, bound);
        }
        return among(select, isIntegerAsText(operand) ? ordered(column, operand) : column, values, negated, operand);
    }

    private boolean isIntegerAsText(Operand operand) {
        return !operand.basic().isConverted()
                && jpa.storesIntegerAsText(operand.basic().javaType());
    }

    private String among(Select select, String column, List<Object> values, boolean negated, Operand operand) {
        if (values.size() == 1) {
            return column + (negated ? " <> " : " = ") + parameter(select, values.get(0), operand);
        }
        String list = cast(values.get(0), operand).isEmpty()
                ? select.bind(values)
                : values.stream()
                        .map(value -> parameter(select, value, operand))
                        .collect(Collectors.joining(", ", "(", ")"));
        return column + (negated ? " NOT IN " : " IN ") + list;
    }

    /** A database may give a lone space back as the empty string, of which the provider makes a space again. */
    private Stream<Object> spellings(Object value) {
        return value instanceof Character character && character == ' ' && !jpa.trimsChar()
                ? Stream.of(" ", "")
                : Stream.of(value.toString());
    }

    private String like(Select select, String column, Check.Like like, Operand operand) {
        Comparisons database = jpa.comparisons();
        LikePattern pattern = like.pattern();
        if (pattern.invitesBacktracking() && database.backtracksInLike()) {
            return "FUNCTION('REGEXP_LIKE', " + exact(column) + ", " + select.bind(pattern.regex()) + ") = "
                    + (like.negated() ? "FALSE" : "TRUE");
        }
        // The plain test allows for the padding of a CHAR. LOWER may drop that, and miss a space at the end.
        String plain = like.negated()
                        || operand.isStructuredText()
                        || (like.ignoresCase() && pattern.sql().endsWith(" %"))
                ? column + " IS NOT NULL"
                : matching(like.ignoresCase() ? jpa.lower(column) : column, select.bind(pattern.sql() + "%"), like);
        // All of the exact test is SQL, because Hibernate takes no SQL for the text of a LIKE.
        String text = like.ignoresCase() ? database.exactLower(asRead()) : database.exact(asRead());
        return narrowed(plain, jpa.sql(oneIf(matching(text, "?", like)), column, select.bind(pattern.sql())));
    }

    private static String matching(String text, String pattern, Check.Like like) {
        return text + (like.negated() ? " NOT LIKE " : " LIKE ")
                + (like.ignoresCase() ? "LOWER(" + pattern + ")" : pattern)
                + " ESCAPE '" + LikePattern.SQL_ESCAPE + "'";
    }

    /**
     * A planner takes "differs from 0" for true of nearly every row. It would take a second equality for a second
     * filter, expect far too few rows, and choose another plan.
     */
    private static String narrowed(String plain, String exactAsNumber) {
        return plain + " AND 0 <> " + exactAsNumber;
    }

    /** EclipseLink's parser needs both pairs of brackets. */
    private static String oneIf(String condition) {
        return "(CASE WHEN (" + condition + ") THEN 1 ELSE 0 END)";
    }

    private boolean isAfterEveryTime(Object normal, Operand operand) {
        return !operand.isOpaque() && Constants.isAfterEveryTime(normal, jpa.comparisons());
    }

    private Object shortened(Object value, Operand operand) {
        if (value instanceof Year year && isIntegerAsText(operand)) {
            return year.getValue();
        }
        return operand.isOpaque() ? value : Constants.shortened(value, jpa.comparisons());
    }

    private String parameter(Select select, Object value, Operand operand) {
        String type = cast(value, operand);
        return type.isEmpty() ? select.bind(value) : "CAST(" + select.bind(value) + " AS " + type + ")";
    }

    /** A cast would keep the value from its converter. */
    private String cast(Object value, Operand operand) {
        return operand.isOpaque() ? "" : jpa.cast(value);
    }
}
