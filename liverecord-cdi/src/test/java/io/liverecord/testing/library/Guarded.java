package io.liverecord.testing.library;

import jakarta.persistence.MappedSuperclass;

/** What {@link LibraryPolicies} judge a record by. */
@MappedSuperclass
public abstract class Guarded {
    /** The one viewer who may see the record; null for all. */
    public String audience;

    /** Whether some attributes are hidden. */
    public boolean masked;
}
