package io.liverecord.internal.subscription;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The tree of associations that one query includes, with the records that each branch has at present. */
public final class Includes {
    final List<IncludeBranch> top = new ArrayList<>();

    private final List<IncludeBranch> all = new ArrayList<>();

    /**
     * @param paths association names, joined by dots
     * @throws Refusal for a name that leads to no live model
     */
    public Includes(Model model, List<String> paths) {
        for (String path : paths) {
            Model parent = model;
            List<IncludeBranch> level = top;
            for (String rest = path; rest != null; ) {
                IncludeBranch branch = branchFor(parent, rest, level);
                rest = branch.association.restOf(rest);
                parent = branch.association.target();
                level = branch.children;
            }
        }
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    /** The root models that it reaches. */
    public Set<Model> rootModels() {
        Set<Model> roots = new HashSet<>();
        all.forEach(branch -> roots.add(branch.association.target().root()));
        return roots;
    }

    /** The JSON for {@code ready}. */
    public String describe() {
        Map<String, Map<String, String>> byModel = new TreeMap<>();
        for (IncludeBranch branch : all) {
            Map<String, String> described = byModel.computeIfAbsent(branch.parent.name(), name -> new TreeMap<>());
            branch.names.forEach(name -> described.put(name, branch.association.describe()));
        }
        Map<String, String> models = new TreeMap<>();
        byModel.forEach((name, described) -> models.put(name, object(described)));
        return object(models);
    }

    void forEachShown(Consumer<Key> action) {
        all.forEach(branch -> branch.shown.forEach(action));
    }

    private IncludeBranch branchFor(Model parent, String path, List<IncludeBranch> level) {
        Association association = associationOf(parent, path);
        IncludeBranch branch = level.stream()
                .filter(known -> known.association.equals(association))
                .findAny()
                .orElseGet(() -> {
                    IncludeBranch added = new IncludeBranch(parent, association);
                    level.add(added);
                    all.add(added);
                    return added;
                });
        // The name becomes a method of the client's records, so it has no dot.
        branch.names.add(association.attribute().parent() == null ? path.split("\\.", 2)[0] : association.wireName());
        return branch;
    }

    private static Association associationOf(Model model, String path) {
        String name = path.split("\\.", 2)[0];
        List<Association> known = model.associations().stream()
                .filter(association -> association.target().isLive())
                .toList();
        return known.stream()
                .filter(association -> association.begins(path))
                .findFirst()
                .orElseThrow(() -> Refusal.badRequest(model.name() + " has no association " + Text.excerpt(name)
                        + " to include."
                        + Text.suggestion(
                                name, known.stream().map(Association::wireName).toList())));
    }

    private static String object(Map<String, String> jsonByName) {
        return jsonByName.entrySet().stream()
                .map(entry -> Text.json(entry.getKey()) + ":" + entry.getValue())
                .collect(Collectors.joining(",", "{", "}"));
    }
}
