package io.liverecord.internal.subscription;

import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Window;

/**
 * What a query needs from the rows that its viewer may see.
 *
 * @param countLimit the highest count to report, or {@link Request#NO_COUNT}
 * @param rows how many visible rows, from the first in the order, fill the window and settle a limited count
 * @param countsAll whether every match is kept for the count, in order or not
 */
public record RowDemand(Window window, int countLimit, int rows, boolean countsAll) {
    /** Where there are too many rows to count, a query counts up to this, or to one past its window. */
    private static final int LOWER_BOUND = 100;

    private static final int LEAST_RESERVE = 32;
    private static final int MOST_RESERVE = 1_000;

    /** @param mostRows the most rows that a load may read */
    public static RowDemand of(Request request, int mostRows) {
        Window window = request.window();
        int limit = request.countLimit();
        boolean countsAll = limit >= mostRows;
        return new RowDemand(window, limit, countsAll ? window.end() : Math.max(window.end(), limit + 1), countsAll);
    }

    /** This many rows, and some to spare for hidden ones and for those that will leave. */
    public static int withReserve(int rows) {
        return (int) Math.min((long) rows + Math.min(rows, MOST_RESERVE) + LEAST_RESERVE, Window.NO_LIMIT);
    }

    /** The bound is a fixed number. One that followed the rows read would tell how many of them are hidden. */
    public RowDemand withLowerBound() {
        int bound = Math.max(window.end() + 1, LOWER_BOUND);
        return new RowDemand(window, Math.min(countLimit, bound), bound, false);
    }

    /** For when the rows that a count needs lie behind too many hidden ones. */
    public RowDemand withWindowOnly() {
        return new RowDemand(window, Math.min(countLimit, window.end()), window.end(), false);
    }

    public boolean isUnlimited() {
        return rows == Window.NO_LIMIT;
    }
}
