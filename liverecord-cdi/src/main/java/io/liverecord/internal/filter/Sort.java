package io.liverecord.internal.filter;

import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A total order of a model's records. NULL comes last in both directions.
 *
 * @param terms the attributes' columns, before the id
 * @param tieBreak the id's columns
 * @param attributes what the caller named, other than the id
 * @param needed those of them that are not filter-only
 */
public record Sort(
        Model model, List<Term> terms, List<Term> tieBreak, List<Attribute> attributes, List<Attribute> needed) {
    /** The answer of {@link #compare} where only the database knows the order. */
    public static final int UNDECIDED = Integer.MIN_VALUE;

    public record Term(Operand operand, boolean descending) {}

    public static Sort byId(Model model) {
        return new Sort(model, List.of(), idTerms(model, false), List.of(), List.of());
    }

    static List<Term> idTerms(Model model, boolean descending) {
        return Operand.ofKey(model.id(), model).stream()
                .map(operand -> new Term(operand, descending))
                .toList();
    }

    /** False for a record that hides an attribute of this sort, unless that one is filter-only. */
    public boolean isVisibleOn(AttributeSet visible) {
        return needed.isEmpty() || needed.stream().allMatch(visible::contains);
    }

    public List<Term> allTerms() {
        List<Term> all = new ArrayList<>(terms);
        all.addAll(tieBreak);
        return all;
    }

    public Ranked rank(Key key, Object entity) {
        @Nullable Object[] values = new Object[keptTerms(key)];
        for (int i = 0; i < values.length; i++) {
            values[i] = term(i).operand().read(entity);
        }
        return new Ranked(key, values, terms.size());
    }

    /** From a result row with the columns of {@link #allTerms()}. */
    public Ranked rankRow(Key key, @Nullable Object[] row) {
        @Nullable Object[] values = new Object[keptTerms(key)];
        for (int i = 0; i < values.length; i++) {
            Object value = row[i];
            values[i] = value == null ? null : term(i).operand().type().normalise(value);
        }
        return new Ranked(key, values, terms.size());
    }

    /** -1, 0 (the same record with the same values), 1 or {@link #UNDECIDED}. */
    public int compare(Ranked a, Ranked b) {
        int kept = keptTerms(a.key());
        for (int i = 0; i < kept; i++) {
            int order = compare(term(i), a.value(i), b.value(i));
            if (order != 0) {
                return order;
            }
        }
        if (kept > terms.size()) {
            return 0;
        }
        int order = Long.compare(a.key().number(), b.key().number());
        return tieBreak.get(0).descending() ? -order : order;
    }

    /** An id that is a number is not kept a second time beside its key. */
    private int keptTerms(Key key) {
        boolean keyOrders = key.isNumber() && !tieBreak.get(0).operand().isOpaque();
        return keyOrders ? terms.size() : terms.size() + tieBreak.size();
    }

    private Term term(int i) {
        return i < terms.size() ? terms.get(i) : tieBreak.get(i - terms.size());
    }

    private static int compare(Term term, @Nullable Object a, @Nullable Object b) {
        if (a == null && b == null) {
            return 0;
        } else if (term.operand().isOpaque()) {
            // A converter may also turn null into a value, or a value into NULL.
            return a != null && a.equals(b) ? 0 : UNDECIDED;
        } else if (a == null || b == null) {
            return a == null ? 1 : -1;
        }
        int order = term.operand().type().compare(a, b);
        return order != UNDECIDED && term.descending() ? -order : order;
    }
}
