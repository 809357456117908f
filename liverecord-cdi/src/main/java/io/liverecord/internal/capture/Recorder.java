package io.liverecord.internal.capture;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.Collection;

/** The journal's side for changes, which are merged per record. */
public interface Recorder extends Journal {
    /** Notes what the provider has just written, if the entity is captured and a transaction is under way. */
    void written(EntryKind kind, Object entity);

    /**
     * Notes what the provider has written. Without a transaction that write has committed already, so it is logged in
     * a new one, and a failure to do so is not thrown.
     */
    void record(ChangeSet found);

    CapturedModels captured();

    /** The application's own report, which stands in for what its bulk statements did. Joins a transaction, or makes one. */
    void changed(Model model, Collection<Key> keys);

    /** Joins the current transaction, or makes one. */
    void changed(Model model);
}
