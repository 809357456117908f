package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.SnapshotView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One included association of one query. A link counts only where the viewer may see the attribute that holds it, which
 * is on the parent when the parent owns the association, and otherwise on the child.
 */
final class IncludeBranch {
    final Model parent;
    final Association association;
    /** What the client called it. */
    final Set<String> names = new HashSet<>(2);

    final List<IncludeBranch> children = new ArrayList<>();
    final Set<Key> shown = new HashSet<>();

    private final Set<Key> parents = new HashSet<>();
    /** An owning parent's links include those to hidden children, which may become visible. */
    private final RelatedRows links = new RelatedRows();

    IncludeBranch(Model parent, Association association) {
        this.parent = parent;
        this.association = association;
    }

    /** Names the associations that {@link #update} will walk, so that they can be fetched for all queries at once. */
    void want(Delta above, ChangedRows changed, BiConsumer<Association, Row> wanted) {
        parentsToRead(above, changed).forEach(row -> wanted.accept(association, row));
        if (!association.isOwner()) {
            changed.of(association.target()).stream()
                    .filter(Row::exists)
                    .forEach(child -> wanted.accept(backwards(), child));
        }
    }

    Delta update(Delta above, ChangedRows changed, Audience audience, SnapshotView view) {
        // The children to look at again; with no row where only a link to them went away.
        Map<Key, @Nullable Row> affected = new LinkedHashMap<>();
        List<Row> parentsToRead = parentsToRead(above, changed);
        for (Key gone : above.left()) {
            parents.remove(gone);
            links.unlinkSource(gone).forEach(child -> affected.putIfAbsent(child, null));
        }
        for (Row row : parentsToRead) {
            parents.add(row.key());
            links.unlinkSource(row.key()).forEach(child -> affected.putIfAbsent(child, null));
            for (Row child : view.rows().targets(association, row)) {
                if (showsLink(association.isOwner() ? row : child, audience, view)) {
                    links.link(row.key(), child.key());
                    affected.put(child.key(), child);
                }
            }
        }
        for (Row child : changed.of(association.target())) {
            if (!association.isOwner()) {
                relinkChild(child, audience, view);
            }
            if (shown.contains(child.key()) || isLinked(child.key())) {
                affected.put(child.key(), child);
            }
        }
        return settle(affected, audience, view);
    }

    private List<Row> parentsToRead(Delta above, ChangedRows changed) {
        List<Row> rows = new ArrayList<>(above.entered());
        if (association.isOwner() && !changed.of(parent).isEmpty()) {
            Set<Key> left = new HashSet<>(above.left());
            changed.of(parent).stream()
                    .filter(row -> parents.contains(row.key()) && !left.contains(row.key()))
                    .forEach(rows::add);
        }
        rows.removeIf(row -> !row.exists());
        return rows;
    }

    private void relinkChild(Row child, Audience audience, SnapshotView view) {
        links.unlinkTarget(child.key());
        if (child.exists()) {
            for (Row owner : view.rows().targets(backwards(), child)) {
                Key key = owner.key().as(parent);
                if (parents.contains(key) && showsLink(child, audience, view)) {
                    links.link(key, child.key());
                }
            }
        }
    }

    private Delta settle(Map<Key, @Nullable Row> affected, Audience audience, SnapshotView view) {
        Delta delta = new Delta(new ArrayList<>(), new ArrayList<>());
        affected.forEach((key, row) -> {
            if (!isLinked(key) || (row != null && view.visible(row, audience).isEmpty())) {
                if (shown.remove(key)) {
                    delta.left().add(key);
                }
            } else if (row != null && shown.add(key)) {
                delta.entered().add(row);
            }
        });
        return delta;
    }

    private boolean isLinked(Key child) {
        return !links.sourcesOf(child).isEmpty();
    }

    private boolean showsLink(Row owner, Audience audience, SnapshotView view) {
        return view.visible(owner, audience).contains(association.owningAttribute());
    }

    private Association backwards() {
        return Objects.requireNonNull(association.owningAttribute().association());
    }
}
