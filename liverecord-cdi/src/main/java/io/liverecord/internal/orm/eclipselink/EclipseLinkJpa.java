package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.query.Batches;
import io.liverecord.internal.query.Jpa;
import io.liverecord.internal.query.Select;
import io.liverecord.internal.value.Types;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OrderBy;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PersistenceUnitUtil;
import jakarta.persistence.Query;
import java.lang.ref.SoftReference;
import java.lang.reflect.Method;
import java.time.LocalTime;
import java.time.Year;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Names no class of EclipseLink, because Open Liberty hides them from applications. */
final class EclipseLinkJpa extends Jpa {
    /** Soft, because the hints lead back to their model and would otherwise keep it for good. */
    private static final Map<Model, SoftReference<EclipseLinkHints>> HINTS =
            Collections.synchronizedMap(new WeakHashMap<>());

    private final boolean batches;

    EclipseLinkJpa(EntityManager manager, boolean batches) {
        super(manager);
        this.batches = batches;
    }

    @Override
    protected Query query(String jpql) {
        // On H2, EclipseLink otherwise writes every value into the text of a statement that has a LIKE or a subquery.
        return manager.createQuery(jpql).setHint("eclipselink.jdbc.bind-parameters", "true");
    }

    /** EclipseLink binds a time of day as a timestamp in 1970, and H2 compares that with today's. */
    @Override
    protected String cast(Object value) {
        return value instanceof LocalTime ? "TIME(6)" : "";
    }

    /** EclipseLink 5 generates a VARCHAR column for a year. */
    @Override
    protected boolean storesIntegerAsText(Class<?> type) {
        return type == Year.class;
    }

    /** EclipseLink joins the target inside the first such subquery, and the next one refers to that join in vain. */
    @Override
    protected boolean readsOuterForeignKey() {
        return false;
    }

    @Override
    protected boolean readsForeignKeyInFunction() {
        return false;
    }

    @Override
    protected boolean trimsChar() {
        return true;
    }

    @Override
    protected String sqlFunction() {
        return "SQL(";
    }

    @Override
    protected List<Object> entities(Model model, List<Key> keys) {
        hints(model).preloaded().forEach(path -> preload(model, keys, path));
        return hinted(Select.byKeys(model, keys));
    }

    /**
     * An entity keeps the batch of the query that first built it, if that had one, and a later fetch join changes
     * nothing on it. So the targets are read by queries of their own, and collections are filled from those.
     */
    @Override
    protected void prepare(Association association, List<Object> holders) {
        Attribute attribute = association.attribute();
        Model source = association.source();
        Model target = association.target();
        PersistenceUnitUtil unit = manager.getEntityManagerFactory().getPersistenceUnitUtil();
        Map<Key, Object> waiting = new HashMap<>();
        for (Object holder : holders) {
            if (attribute.parent() == null && !unit.isLoaded(holder, attribute.name())) {
                waiting.put(source.keyOf(holder), holder);
            }
        }
        Map<Key, List<Key>> links =
                links(source, List.of(association), waiting.keySet(), alias -> order(association, alias));
        Set<Key> wanted = links.values().stream().flatMap(List::stream).collect(Collectors.toSet());
        Map<Key, Object> found = find(target, wanted);
        if (association.isMany() && !attribute.property().has(OrderColumn.class)) {
            waiting.forEach((key, holder) -> fill(
                    attribute.read(holder),
                    links.getOrDefault(key, List.of()).stream()
                            .map(found::get)
                            .filter(Objects::nonNull)
                            .toList()));
        }
    }

    private void preload(Model model, List<Key> keys, List<Association> path) {
        Model target = path.get(path.size() - 1).target();
        Select select = Select.byKeys(model, keys);
        select.innerJoinWhere(step -> true);
        String columns = "DISTINCT " + Select.idColumns(select.join(Select.steps(path)), target);
        for (List<Key> targets : Batches.of(target, keys(select, columns, target, "", NO_LIMIT))) {
            hinted(Select.byKeys(target, targets));
        }
    }

    private List<Object> hinted(Select select) {
        EclipseLinkHints planned = hints(select.model());
        String fetches = planned.joined().stream()
                .map(attribute -> " LEFT JOIN FETCH " + select.alias() + "." + attribute.path())
                .collect(Collectors.joining());
        Query query = query(select.jpql(select.alias(), fetches));
        if (batches && !planned.batched().isEmpty()) {
            // A query by one id would become a read of one object, whose batches EclipseLink 4.0 leaves empty.
            query.setHint("eclipselink.query-type", "ReadAll")
                    .setHint("eclipselink.batch.type", "IN")
                    .setHint("eclipselink.batch.size", Batches.SIZE);
            planned.batched().forEach(path -> query.setHint("eclipselink.batch", select.alias() + path));
        }
        return run(select, query, NO_LIMIT);
    }

    private static EclipseLinkHints hints(Model model) {
        SoftReference<EclipseLinkHints> kept = HINTS.get(model);
        EclipseLinkHints hints = kept == null ? null : kept.get();
        if (hints == null) {
            hints = EclipseLinkHints.of(model);
            HINTS.put(model, new SoftReference<>(hints));
        }
        return hints;
    }

    private static String order(Association association, String alias) {
        OrderBy orderBy = association.attribute().property().annotation(OrderBy.class);
        if (orderBy == null) {
            return "";
        }
        return Arrays.stream(orderBy.value().split(",", -1))
                .map(String::strip)
                .map(term -> term.matches("(?i)|asc|desc")
                        ? Select.idColumns(alias, association.target()).replace(",", " " + term + ",") + " " + term
                        : alias + "." + term)
                .collect(Collectors.joining(", ", " ORDER BY ", ""));
    }

    /** Gives a lazy list or set the contents of a new one. Any other container is left to load by itself. */
    private static void fill(@Nullable Object container, List<Object> elements) {
        if (container == null || !container.getClass().getSimpleName().matches("Indirect(List|Set)")) {
            return;
        }
        try {
            Class<?> type = container.getClass();
            Method holder = type.getMethod("getValueHolder");
            Object filled = type.getConstructor(Collection.class).newInstance(elements);
            type.getMethod("setValueHolder", holder.getReturnType()).invoke(container, holder.invoke(filled));
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }
}
