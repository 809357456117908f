package io.liverecord.internal.rights;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Rows;
import io.liverecord.internal.subscription.ChangeCause;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which parents each row of one collection belongs to, such as the project of every membership. The log has
 * only the key of a row that was deleted or moved, so nothing else could say which project has lost a member. It works
 * whichever node or trigger logged the change. The rounds fill it, a page each.
 */
final class ParentLinks {
    /** About 24 MB. A change to one of the further rows of a table concerns everyone. */
    private static final int MOST_ROWS = 1_000_000;

    private static final int PAGE_SIZE = 4_096;

    /**
     * What a round read. It takes effect only through {@link #apply}, because a round that fails is repeated.
     *
     * @param parents the rows that the changed rows belong to or belonged to; null if that is not known
     * @param links the present parents of the changed rows and of the page's rows
     * @param page the next keys of the table, if it was read further
     */
    record Update(
            @Nullable Set<Key> parents,
            Map<Key, List<Key>> links,
            List<Key> deleted,
            @Nullable List<Key> page) {}

    private final Model child;
    private final List<Association> toParent;
    private final KeyTable<List<Key>> parentsByChild = new KeyTable<>();
    /** The rows of one parent share one list. */
    private final Map<List<Key>, WeakReference<List<Key>>> sharedLists = new WeakHashMap<>();

    private @Nullable Key lastRead;
    private boolean hasReadAll;

    /** @param collection an inverse side, whose link is in the rows that it leads to */
    ParentLinks(Association collection) {
        this.child = collection.target();
        this.toParent =
                List.of(Objects.requireNonNull(collection.owningAttribute().association()));
    }

    boolean wantsPage() {
        return !hasReadAll && parentsByChild.size() < MOST_ROWS;
    }

    Update read(Map<Key, ChangeCause> changed, boolean readsPage, Rows rows) {
        List<Key> page = readsPage ? rows.keysAfter(child, lastRead, PAGE_SIZE) : null;
        Set<Key> keys = new HashSet<>(page == null ? List.of() : page);
        changed.keySet().forEach(key -> keys.add(key.as(child)));
        Map<Key, List<Key>> links = new HashMap<>(rows.links(child, toParent, keys));
        List<Key> unlinked = changed.keySet().stream()
                .map(key -> key.as(child))
                .filter(key -> !links.containsKey(key))
                .toList();
        rows.load(unlinked);
        List<Key> deleted =
                unlinked.stream().filter(key -> rows.get(key).isGone()).toList();
        keys.forEach(key -> links.putIfAbsent(key, List.of()));
        Set<Key> parents = new HashSet<>();
        boolean foundUnknownRow = false;
        for (Map.Entry<Key, ChangeCause> change : changed.entrySet()) {
            List<Key> before = parentsByChild.get(change.getKey());
            foundUnknownRow |= before == null && !change.getValue().isCreation();
            parents.addAll(before == null ? List.of() : before);
            parents.addAll(links.getOrDefault(change.getKey().as(child), List.of()));
        }
        return new Update(foundUnknownRow ? null : parents, links, deleted, page);
    }

    void apply(Update update) {
        update.links.forEach((key, parents) -> {
            if (parentsByChild.size() < MOST_ROWS || parentsByChild.get(key) != null) {
                parentsByChild.put(key, shared(parents));
            }
        });
        update.deleted.forEach(parentsByChild::remove);
        if (update.page != null) {
            hasReadAll = update.page.size() < PAGE_SIZE;
            lastRead = hasReadAll ? null : update.page.get(PAGE_SIZE - 1);
        } else if (update.parents == null) {
            // A changed row was unknown. It was inserted past the log, and perhaps others with it.
            hasReadAll = false;
        }
    }

    private List<Key> shared(List<Key> parents) {
        WeakReference<List<Key>> reference = sharedLists.get(parents);
        List<Key> list = reference == null ? null : reference.get();
        if (list == null) {
            list = List.copyOf(parents);
            sharedLists.put(list, new WeakReference<>(list));
        }
        return list;
    }
}
