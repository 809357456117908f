package io.liverecord.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names one record. Ids are compared by their text, whatever their class does about equality or scale. */
public final class Key {
    private final Model model;
    private final List<Object> values;
    private final String text;
    private final int hash;

    Key(Model model, List<Object> values, String text) {
        this.model = model;
        this.values = values;
        this.text = text;
        this.hash = 31 * model.entityName().hashCode() + text.hashCode();
    }

    public Model model() {
        return model;
    }

    /** The id as {@code EntityManager.find} takes it. */
    public Object id() {
        return model.ids().jpaId(values);
    }

    /** One value for each of {@link Model#idColumns()}. */
    public List<Object> values() {
        return values;
    }

    /**
     * What {@code String(id)} gives in the browser. A composite id is its columns' texts joined by commas, with {@code ~}
     * written {@code ~0} and a comma {@code ~1}.
     */
    public String text() {
        return text;
    }

    public String json() {
        return model.id().codec().json(this);
    }

    public void appendJson(StringBuilder out) {
        model.ids().write(out, this);
    }

    /** The same record under another model of its family. */
    public Key as(Model sameFamily) {
        if (sameFamily.root() != model.root()) {
            throw new IllegalArgumentException(sameFamily + " is not of the family of " + model);
        }
        return sameFamily == model ? this : new Key(sameFamily, values, text);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key that && model == that.model && text.equals(that.text);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return model.name() + "#" + json();
    }
}
