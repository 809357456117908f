package io.liverecord.it.extra.policies;

import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;

/** Neither is a bean, so CDI does not show them to an extension. */
public final class WrongClasses {
    private WrongClasses() {}

    @LiveRecord
    public static class NoEntity {}

    public static class NoBean implements RecordPolicy<Memo> {}
}
