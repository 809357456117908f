package io.liverecord.internal.subscription;

/** Why a record is looked at again, from the weakest reason to the strongest. */
public enum ChangeCause {
    /** A row on the path of some filter changed. */
    RELATED,
    /** A row that its policy depends on changed. */
    REJUDGED,
    /** It was updated or deleted. */
    WRITTEN,
    /** It is new, but the same round saw it written again, so it may have had other associations in between. */
    CREATED_AND_WRITTEN,
    CREATED;

    boolean isCreation() {
        return this == CREATED || this == CREATED_AND_WRITTEN;
    }

    /** Whether the record may have been linked to rows that it no longer names. */
    public boolean mayHaveUnlinked() {
        return this == WRITTEN || this == CREATED_AND_WRITTEN;
    }

    ChangeCause and(ChangeCause other) {
        if (isCreation() || other.isCreation()) {
            return mayHaveUnlinked() || other.mayHaveUnlinked() ? CREATED_AND_WRITTEN : CREATED;
        }
        return compareTo(other) > 0 ? this : other;
    }
}
