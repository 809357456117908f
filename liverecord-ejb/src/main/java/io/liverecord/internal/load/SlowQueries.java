package io.liverecord.internal.load;

import io.liverecord.internal.query.QueryShape;
import io.liverecord.internal.subscription.LoadResult;
import io.liverecord.internal.sync.Request;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The queries that have kept this node's loaders busy longest, by their shapes. It holds no values. Thread-safe. */
public final class SlowQueries {
    private static final System.Logger LOG = System.getLogger(SlowQueries.class.getName());
    private static final Duration LISTED_FROM = Duration.ofMillis(100);
    private static final Duration LOGGED_FROM = Duration.ofMillis(500);
    private static final int MOST_LISTED = 20;
    /** Clients choose the shapes, so there is no end to them. */
    private static final int MOST_LOGGED = 1_000;

    private static final int LONGEST_SHAPE = 500;

    /**
     * The slowest load of one shape.
     *
     * @param index SQL for the index that would serve it, or the empty string
     * @param rowsRead how many keys the database returned for it
     * @param loads how many loads of this shape were slow
     */
    public record Entry(String shape, String index, int rowsRead, Duration time, boolean timedOut, int loads) {}

    private final Map<String, Entry> slowest = new HashMap<>();
    private final Set<String> logged = new HashSet<>();

    /** The slowest first. */
    public synchronized List<Entry> list() {
        return slowest.values().stream()
                .sorted(Comparator.comparing(Entry::time).reversed())
                .toList();
    }

    void note(LoadResult result, boolean timedOut) {
        Duration time = Duration.ofNanos(result.workNanos());
        if (!timedOut && time.compareTo(LISTED_FROM) < 0) {
            return;
        }
        QueryShape shape =
                QueryShape.of(result.selection().filter(), result.selection().sort());
        String text =
                shape.text().length() > LONGEST_SHAPE ? shape.text().substring(0, LONGEST_SHAPE) + "..." : shape.text();
        boolean counts = result.opening().request().countLimit() != Request.NO_COUNT;
        Entry entry = new Entry(
                text + (counts ? ", counted" : ""), shape.index(), result.scan().size(), time, timedOut, 1);
        if (add(entry)) {
            LOG.log(Level.WARNING, describe(entry, counts));
        }
    }

    /** @return whether to log it */
    private synchronized boolean add(Entry entry) {
        slowest.merge(entry.shape, entry, (known, next) -> {
            Entry slower = known.time.compareTo(next.time) > 0 ? known : next;
            return new Entry(
                    slower.shape, slower.index, slower.rowsRead, slower.time, slower.timedOut, known.loads + 1);
        });
        if (slowest.size() > MOST_LISTED) {
            slowest.remove(list().get(MOST_LISTED).shape);
        }
        return (entry.timedOut || entry.time.compareTo(LOGGED_FROM) >= 0)
                && logged.size() < MOST_LOGGED
                && logged.add(entry.shape);
    }

    private static String describe(Entry entry, boolean counts) {
        return "A slow query " + (entry.timedOut ? "was stopped after " : "took ") + entry.time.toMillis()
                + " ms and read " + entry.rowsRead + " rows: " + entry.shape + "."
                + (entry.index.isEmpty() ? "" : " This index would serve it: " + entry.index + ".")
                + (counts ? " If the page shows no count, pass count: false." : "");
    }
}
