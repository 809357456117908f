package io.liverecord.internal.push;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.feed.ModelFeeds;
import io.liverecord.internal.feed.Reports;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.spi.PushAdapter;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes messages to one adapter while this node holds its lease. One thread calls all but {@link #hear}. */
final class Courier {
    private static final System.Logger LOG = System.getLogger(Courier.class.getName());

    /** How often a failed feed is tried again, and a lasting fault logged again. */
    static final int REVIEWS_PER_RETRY = 60;

    static final Duration REVIEW_INTERVAL = Duration.ofSeconds(1);

    final String name;
    final Backlog backlog;

    private final PushAdapter adapter;
    private final Lease lease;
    private final Catalog catalog;
    private final Reports reports;
    private final ModelFeeds feeds;
    private final Map<Route, RouteFeed> open = new HashMap<>();
    private final Set<String> complaints = new HashSet<>();
    private Map<String, List<Route>> routes = Map.of();
    private boolean hasSelected;
    private long reviews;

    /** True at first, so that nothing is lost while this node finds out. */
    private volatile boolean leads = true;

    Courier(String name, PushAdapter adapter, Lease lease, Catalog catalog, Reports reports, ModelFeeds feeds) {
        this.name = name;
        this.adapter = adapter;
        this.lease = lease;
        this.catalog = catalog;
        this.reports = reports;
        this.feeds = feeds;
        this.backlog = new Backlog(catalog.settings().number(Setting.QUEUE_SIZE));
    }

    /** On the dispatcher's thread. */
    void hear(LogEntry entry) {
        Note note = entry.note();
        if (leads && note.kind() == EntryKind.BROADCAST && note.payload() != null) {
            backlog.add(new Backlog.Item(note.subject(), null, note.payload()));
        }
    }

    /** Renews the lease, and asks the adapter what it wants. Never throws. */
    void review() {
        boolean retries = ++reviews % REVIEWS_PER_RETRY == 0;
        if (retries) {
            complaints.clear();
            open.values().removeIf(RouteFeed::hasFailed);
        }
        try {
            if (renew()) {
                Routes selected = new Routes(catalog, reports);
                adapter.select(selected);
                follow(selected.all());
            }
            if (leads && !lease.isHeld()) {
                // The selection was so slow that nothing could ever be pushed.
                renew();
            }
        } catch (Exception | Error failure) {
            complain("could not renew its lease or select its streams", failure);
        }
        if (hasSelected) {
            backlog.unpark(routes.keySet());
        }
        int lost = backlog.takeLost();
        if (lost > 0) {
            LOG.log(
                    Level.WARNING,
                    "The push adapter " + name + " is more than " + Setting.QUEUE_SIZE.key() + " behind, and lost "
                            + lost + " messages");
        }
    }

    boolean mayPush() {
        return lease.isHeld();
    }

    /** Returns false if there is nothing to push. Never throws. */
    boolean pushNext() {
        Backlog.Item item = mayPush() ? backlog.poll() : null;
        if (item == null) {
            return false;
        }
        List<Route> ofStream = routes.getOrDefault(item.stream(), List.of());
        if (ofStream.isEmpty() && item.route() == null) {
            backlog.park(item);
        }
        ofStream.stream()
                .filter(route -> item.route() == null || route.equals(item.route()))
                .map(Route::destination)
                .distinct()
                .forEach(destination -> push(destination, item.json()));
        return true;
    }

    void stop() {
        standDown();
        try {
            lease.release();
        } catch (RuntimeException failure) {
            LOG.log(Level.DEBUG, "A lease could not be released, and will run out", failure);
        }
    }

    private boolean renew() {
        Lease.Outcome outcome = lease.renew();
        // What piled up while another node held the lease was that node's to push.
        if (outcome == Lease.Outcome.REFUSED || (outcome == Lease.Outcome.TAKEN && hasSelected)) {
            standDown();
        }
        leads = outcome != Lease.Outcome.REFUSED;
        return leads;
    }

    private void standDown() {
        leads = false;
        follow(Set.of());
        hasSelected = false;
        backlog.clear();
    }

    /** A stream that is added later sends its content, which may be newer than the last selection. */
    private void follow(Set<Route> selected) {
        Set<Route> dropped = new LinkedHashSet<>(open.keySet());
        dropped.removeAll(selected);
        dropped.stream().map(open::remove).forEach(RouteFeed::close);
        for (Route route : selected) {
            if (!route.filters().isEmpty()) {
                open.computeIfAbsent(route, added -> new RouteFeed(added, feeds, backlog, hasSelected));
            }
        }
        routes = selected.stream().collect(Collectors.groupingBy(Route::stream));
        hasSelected = true;
    }

    private void push(String destination, String json) {
        try {
            adapter.push(destination, json);
        } catch (Exception | Error failure) {
            complain("failed, and lost a message", failure);
        }
    }

    private void complain(String what, Throwable failure) {
        Level level = complaints.add(what) ? Level.WARNING : Level.DEBUG;
        LOG.log(level, "The push adapter " + name + " " + what, Redacted.of(failure));
    }
}
