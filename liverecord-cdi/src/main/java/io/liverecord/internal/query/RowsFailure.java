package io.liverecord.internal.query;

import io.liverecord.Viewer;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import jakarta.persistence.PersistenceException;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A read failed, and these rows were in it. That one of them is the cause is only a suspicion. */
public final class RowsFailure extends PersistenceException {
    private static final long serialVersionUID = 1L;

    private final transient Model model;
    private final transient List<Key> keys;
    private final transient @Nullable Viewer viewer;

    /**
     * @param keys empty if the read was not by key
     * @param viewer for whom a policy was judging the rows, if it was that policy's lazy load that failed
     */
    public RowsFailure(Model model, Collection<Key> keys, @Nullable Viewer viewer, Throwable cause) {
        super("Rows of " + model.name() + " could not be read.", cause);
        this.model = model;
        this.keys = List.copyOf(keys);
        this.viewer = viewer;
    }

    static <T> T reading(Model model, Collection<Key> keys, Supplier<T> read) {
        try {
            return read.get();
        } catch (Refusal | RowsFailure explained) {
            throw explained;
        } catch (Exception | AssertionError | LinkageError | StackOverflowError failure) {
            throw new RowsFailure(model, keys, null, failure);
        }
    }

    public Model model() {
        return model;
    }

    public List<Key> keys() {
        return keys;
    }

    public @Nullable Viewer viewer() {
        return viewer;
    }
}
