package io.liverecord.internal.subscription;

/** Why a record is looked at again, from the weakest reason to the strongest. */
public enum ChangeCause {
    /** A row on the path of some filter changed. */
    RELATED,
    /** A row that its policy depends on changed. */
    REJUDGED,
    /** It was updated or deleted. */
    WRITTEN,
    /** It was written more than once, so it may have had other associations in between. */
    WRITTEN_TWICE,
    /** It is new, but was written again, so it may have had other associations in between. */
    CREATED_AND_WRITTEN,
    CREATED;

    public boolean isCreation() {
        return this == CREATED || this == CREATED_AND_WRITTEN;
    }

    /** Whether the record may have been linked to rows that it no longer names. */
    boolean mayHaveUnlinked() {
        return this == WRITTEN || hadEarlierVersion();
    }

    /** Whether it had a version that no round saw, and that a load may have read. */
    public boolean hadEarlierVersion() {
        return this == WRITTEN_TWICE || this == CREATED_AND_WRITTEN;
    }

    ChangeCause and(ChangeCause other) {
        if (isCreation() || other.isCreation()) {
            return mayHaveUnlinked() || other.mayHaveUnlinked() ? CREATED_AND_WRITTEN : CREATED;
        } else if (mayHaveUnlinked() && other.mayHaveUnlinked()) {
            return WRITTEN_TWICE;
        }
        return compareTo(other) > 0 ? this : other;
    }
}
