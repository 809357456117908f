package io.liverecord.internal.sync;

/** A digest of the visible part of a record, held as a {@code long} because every socket keeps one for each record. */
public final class Stamp {
    /** The client does not have the record. */
    public static final long NONE = 0;

    /** The client has some version of the record, and must be told what became of it. */
    public static final long UNKNOWN = 1;

    private static final long LOWEST = 1L << 62;

    private Stamp() {}

    public static long of(long digest) {
        return (digest >>> 2) | LOWEST;
    }

    public static long parse(String text) {
        try {
            long stamp = Long.parseLong(text, Character.MAX_RADIX);
            return stamp < LOWEST ? UNKNOWN : stamp;
        } catch (NumberFormatException notOurs) {
            return UNKNOWN;
        }
    }

    public static String text(long stamp) {
        return Long.toString(stamp, Character.MAX_RADIX);
    }
}
