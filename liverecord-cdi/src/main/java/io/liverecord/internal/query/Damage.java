package io.liverecord.internal.query;

import io.liverecord.Viewer;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a reader has to steer around, because the provider fails a whole statement for one row that it cannot build.
 *
 * @param unreadable the root keys of such rows, by root model
 * @param unjudgeable by root key, the viewers for whom the policy would load such a row
 * @param brittle the root models that have had such a row. Their rows are listed by key first, and then read by key
 * @param readsSingly whether a lazy load must not fetch other rows along with the one that was asked for
 * @param onTrial root keys that are read although they are listed as unreadable
 */
public record Damage(
        Map<Model, Set<Key>> unreadable,
        Map<Key, Set<Viewer>> unjudgeable,
        Set<Model> brittle,
        boolean readsSingly,
        Set<Key> onTrial) {
    public static final Damage NONE = new Damage(Map.of(), Map.of(), Set.of(), false, Set.of());

    public boolean isUnreadable(Key key) {
        Model root = key.model().root();
        Set<Key> keys = unreadable.get(root);
        return keys != null && keys.contains(key.as(root)) && !onTrial.contains(key.as(root));
    }

    public boolean isUnjudgeable(Key key, Viewer viewer) {
        return unjudgeable.getOrDefault(key.as(key.model().root()), Set.of()).contains(viewer);
    }

    public boolean isBrittle(Model model) {
        return brittle.contains(model.root());
    }

    public Damage trying(Collection<Key> keys) {
        Set<Key> rootKeys = keys.stream().map(key -> key.as(key.model().root())).collect(Collectors.toSet());
        return new Damage(unreadable, unjudgeable, brittle, readsSingly, rootKeys);
    }

    int unreadableCount(Model model) {
        return unreadable.getOrDefault(model.root(), Set.of()).size();
    }
}
