package io.liverecord.internal.capture;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.Collection;

/** The journal's side for changes, which are merged per record. */
public interface Recorder extends Journal {
    /** Notes what the provider has just written, if the entity is captured and a transaction is under way. */
    void written(EntryKind kind, Object entity);

    /** Joins the current transaction, or makes one. */
    void changed(Collection<Key> keys);

    /** Joins the current transaction, or makes one. */
    void changed(Model model);
}
