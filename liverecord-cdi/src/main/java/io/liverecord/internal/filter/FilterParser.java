package io.liverecord.internal.filter;

import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import jakarta.json.JsonNumber;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Checks filters and sorts against the models, the viewer's rights and the limits. Thread-safe. */
public final class FilterParser {
    private final Policies policies;
    private final Settings settings;
    private final Map<Model, Names> names = new ConcurrentHashMap<>();

    public FilterParser(Policies policies, Settings settings) {
        this.policies = policies;
        this.settings = settings;
    }

    /** @throws Refusal for anything that cannot be served exactly as asked */
    public Filter parse(Model model, @Nullable JsonValue where, Viewer viewer) {
        Rights rights = rights(model, viewer);
        Object given = plain(where, 1);
        if (given == null) {
            return Filter.all(model);
        } else if (given instanceof Map<?, ?> conditions) {
            return build(model, conditions, rights);
        }
        throw Refusal.badRequest("\"where\" must be an object, such as {\"id_eq\": 1}.");
    }

    /**
     * A filter that the application wrote.
     *
     * @throws IllegalStateException for a wrong key, or a path whose changes nobody would notice
     * @throws Refusal for an unreadable value or a limit, since a named scope passes on a client's arguments
     */
    public Filter trusted(Model model, Where where) {
        return where.toMap().isEmpty() ? Filter.all(model) : build(model, where.toMap(), new Rights(policies, null));
    }

    /** @throws Refusal for anything that cannot be served exactly as asked */
    public Sort sort(Model model, @Nullable JsonValue sort, Viewer viewer) {
        Object given = plain(sort, 1);
        if (given == null) {
            return Sort.byId(model);
        }
        return new SortBuilder(model, policies, rights(model, viewer), this::names).build(given);
    }

    private Filter build(Model model, Map<?, ?> where, Rights rights) {
        return Filter.of(
                model, new ClauseBuilder(model, policies, rights, new Budget(settings), this::names).build(where));
    }

    private Rights rights(Model model, Viewer viewer) {
        Rights rights = new Rights(policies, viewer);
        if (!rights.mayQuery(model)) {
            throw Refusal.forbidden("You may not query " + model.name() + ".");
        }
        return rights;
    }

    private Names names(Model model) {
        return names.computeIfAbsent(model, Names::new);
    }

    /** Keys come out sorted, so that equal filters give the same SQL. */
    private @Nullable Object plain(@Nullable JsonValue json, int depth) {
        if (json == null) {
            return null;
        } else if (depth > settings.number(Setting.JSON_DEPTH)) {
            throw Setting.JSON_DEPTH.exceeded("The filter is nested too deeply.");
        }
        return switch (json.getValueType()) {
            case OBJECT -> {
                Map<String, @Nullable Object> map = new TreeMap<>();
                json.asJsonObject().forEach((key, value) -> map.put(key, plain(value, depth + 1)));
                yield map;
            }
            case ARRAY -> {
                List<@Nullable Object> list = new ArrayList<>();
                json.asJsonArray().forEach(value -> list.add(plain(value, depth + 1)));
                yield list;
            }
            case STRING -> ((JsonString) json).getString();
            case NUMBER -> ((JsonNumber) json).bigDecimalValue();
            case TRUE -> true;
            case FALSE -> false;
            case NULL -> null;
        };
    }
}
