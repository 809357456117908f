package io.liverecord.internal.sync;

import io.liverecord.Viewer;

/** Keeps clients in sync with the database. */
public interface SyncEngine {
    SyncSession connect(Viewer viewer, Receiver receiver);
}
