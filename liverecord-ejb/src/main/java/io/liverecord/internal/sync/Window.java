package io.liverecord.internal.sync;

/** The part of a query's matches that the client holds. */
public record Window(int offset, int limit) {
    public static final int NO_LIMIT = Integer.MAX_VALUE;
    public static final Window ALL = new Window(0, NO_LIMIT);

    /** How many matches, from the first, it takes to fill the window. */
    public int end() {
        return limit == 0 ? 0 : (int) Math.min((long) offset + limit, NO_LIMIT);
    }
}
