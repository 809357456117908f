package io.liverecord.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Names one record. Ids are compared by their text, whatever their class does about equality or scale. Keys are
 * comparable so that a hash map stays fast when a client chooses ids that collide; the order means nothing.
 */
public final class Key implements Comparable<Key> {
    private record Spelling(List<Object> values, String text) {}

    private final Model model;

    /** The id itself where there is no spelling, and else the hash of its text. */
    private final long number;

    /** Null for an int or a long. A node keeps a key per held record, and a collector's pause grows with the objects. */
    private final @Nullable Spelling spelling;

    Key(Model model, long number) {
        this(model, number, null);
    }

    Key(Model model, List<Object> values, String text) {
        this(model, text.hashCode(), new Spelling(values, text));
    }

    private Key(Model model, long number, @Nullable Spelling spelling) {
        this.model = model;
        this.number = number;
        this.spelling = spelling;
    }

    public Model model() {
        return model;
    }

    /** The id as {@code EntityManager.find} takes it. */
    public Object id() {
        return model.ids().jpaId(values());
    }

    /** One value for each of {@link Model#idColumns()}. */
    public List<Object> values() {
        return spelling == null ? List.of(model.ids().boxed(number)) : spelling.values;
    }

    /**
     * What {@code String(id)} gives in the browser. A composite id is its columns' texts joined by commas, with {@code ~}
     * written {@code ~0} and a comma {@code ~1}.
     */
    public String text() {
        return spelling == null ? Long.toString(number) : spelling.text;
    }

    /** Whether the id is one int or long. */
    public boolean isNumber() {
        return spelling == null;
    }

    /** The id, if it {@link #isNumber}. */
    public long number() {
        return number;
    }

    public String json() {
        StringBuilder out = new StringBuilder();
        appendJson(out);
        return out.toString();
    }

    public void appendJson(StringBuilder out) {
        model.ids().write(out, this);
    }

    /** The same record under another model of its family. */
    public Key as(Model sameFamily) {
        if (sameFamily.root() != model.root()) {
            throw new IllegalArgumentException(sameFamily + " is not of the family of " + model);
        }
        return sameFamily == model ? this : new Key(sameFamily, number, spelling);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key that
                && number == that.number
                && model == that.model
                && spelled().equals(that.spelled());
    }

    @Override
    public int hashCode() {
        return 31 * model.entityName().hashCode() + Long.hashCode(number);
    }

    @Override
    public int compareTo(Key other) {
        int order = Long.compare(number, other.number);
        if (order == 0) {
            order = spelled().compareTo(other.spelled());
        }
        return order == 0 ? model.entityName().compareTo(other.model.entityName()) : order;
    }

    @Override
    public String toString() {
        return model.name() + "#" + json();
    }

    private String spelled() {
        return spelling == null ? "" : spelling.text;
    }
}
