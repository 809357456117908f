package io.liverecord.internal.query;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Names no class of EclipseLink, because Open Liberty hides them from applications. */
final class EclipseLinkProvider implements Provider {
    private static final int MOST_PATHS = 64;
    private static final int LONGEST_PATH = 4;
    private static final Map<Model, List<String>> PATHS = Collections.synchronizedMap(new WeakHashMap<>());

    private final EntityManager manager;

    private record Reached(
            String path, int depth, Model model, @Nullable Association by) {}

    EclipseLinkProvider(EntityManager manager) {
        this.manager = manager;
    }

    @Override
    public Query entityQuery(Select select, String order) {
        Query query = manager.createQuery(select.jpql(select.alias()) + order);
        List<String> paths = PATHS.computeIfAbsent(select.model(), EclipseLinkProvider::paths);
        if (!paths.isEmpty()) {
            query.setHint("eclipselink.batch.type", "IN").setHint("eclipselink.batch.size", Batches.SIZE);
            paths.forEach(path -> query.setHint("eclipselink.batch", select.alias() + path));
        }
        return query;
    }

    @Override
    public boolean isH2() {
        try {
            Object platform = call(call(manager.getDelegate(), "getSession"), "getPlatform");
            return (Boolean) call(platform, "isH2");
        } catch (ReflectiveOperationException anotherProvider) {
            return false;
        }
    }

    private static Object call(Object target, String method) throws ReflectiveOperationException {
        return target.getClass().getMethod(method).invoke(target);
    }

    /** What a policy or an include may go on to read, nearest first. A hint loads nothing until it is needed. */
    private static List<String> paths(Model root) {
        List<String> paths = new ArrayList<>();
        Queue<Reached> open = new ArrayDeque<>(List.of(new Reached("", 0, root, null)));
        for (Reached from = open.poll(); from != null && paths.size() < MOST_PATHS; from = open.poll()) {
            for (Attribute attribute : loadedApart(from.model().attributes())) {
                Association next = attribute.association();
                if (next != null && leadsBack(from.by(), next)) {
                    continue;
                }
                String path = from.path() + "." + attribute.path();
                paths.add(path);
                if (next != null && from.depth() + 1 < LONGEST_PATH) {
                    open.add(new Reached(path, from.depth() + 1, next.target(), next));
                }
            }
        }
        return paths;
    }

    private static List<Attribute> loadedApart(List<Attribute> attributes) {
        List<Attribute> found = new ArrayList<>();
        for (Attribute attribute : attributes) {
            switch (attribute.kind()) {
                case TO_ONE, TO_MANY, ELEMENT_COLLECTION -> found.add(attribute);
                case EMBEDDED -> found.addAll(loadedApart(attribute.parts()));
                case BASIC, DERIVED_ID -> {}
            }
        }
        return found;
    }

    /** From a book to its reviews to their book, which is loaded already. */
    private static boolean leadsBack(@Nullable Association by, Association next) {
        return by != null
                && !by.isOwner()
                && !next.isMany()
                && by.owningAttribute().equals(next.attribute());
    }
}
