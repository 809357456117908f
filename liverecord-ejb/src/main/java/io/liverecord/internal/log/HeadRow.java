package io.liverecord.internal.log;

import org.jspecify.annotations.Nullable;

/** The entity of {@code live_record_head}. See {@link UpdateRow}. */
@SuppressWarnings("UnusedVariable")
public class HeadRow {
    private int id;
    private int format;
    private @Nullable String epoch;
    private @Nullable String secret;
    private long position;
}
