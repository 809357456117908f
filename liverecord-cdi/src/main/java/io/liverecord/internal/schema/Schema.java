package io.liverecord.internal.schema;

import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.WritePolicy;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.value.WireType;
import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The models as one viewer may know them. Visibility is decided record by record, so this holds what is sure without a
 * record: what the viewer may query or set, and what an annotation shows to all.
 */
public final class Schema {
    private static final System.Logger LOG = System.getLogger(Schema.class.getName());

    private final Policies policies;
    private final Map<Model, AttributeSet> known = new LinkedHashMap<>();

    public Schema(Policies policies, Viewer viewer) {
        this.policies = policies;
        for (Model model : policies.models().all()) {
            AttributeSet attributes = knownOf(model, viewer);
            if (!attributes.isEmpty()) {
                known.put(model, attributes);
            }
        }
    }

    public String json() {
        return "{\"models\":" + object(known.keySet().stream(), Model::name, this::describe) + "}";
    }

    private AttributeSet knownOf(Model model, Viewer viewer) {
        try {
            if (policies.scope(model, viewer).equals(Where.none())) {
                return AttributeSet.NONE;
            }
            Set<Attribute> attributes =
                    new HashSet<>(policies.queryable(model, viewer).attributes());
            attributes.addAll(policies.visibleToAll(model).attributes());
            attributes.addAll(policies.settable(model, viewer));
            if (!attributes.isEmpty()) {
                attributes.add(model.id());
            }
            return model.setOf(attributes);
        } catch (RuntimeException failure) {
            LOG.log(Level.WARNING, "The policy of " + model + " failed, so the schema omits it.", Redacted.of(failure));
            return AttributeSet.NONE;
        }
    }

    private String describe(Model model) {
        AttributeSet attributes = known.getOrDefault(model, AttributeSet.NONE);
        Attribute version = model.version();
        boolean namesVersion = version != null
                && version.travels()
                && (attributes.contains(version) || policies.policy(model) instanceof WritePolicy);
        Stream<Association> associations =
                model.associations().stream().filter(association -> isKnown(association, attributes));
        return "{\"attributes\":"
                + object(
                        attributes.travelling().stream(),
                        Attribute::wireName,
                        each -> describe(attributes.typeOf(each)))
                + ",\"version\":" + (version != null && namesVersion ? Text.json(version.wireName()) : "null")
                + ",\"associations\":" + object(associations, Association::wireName, Association::describe) + "}";
    }

    /** As with a link between records: both ends, and the key on the owning side. */
    private boolean isKnown(Association association, AttributeSet own) {
        AttributeSet target = known.get(association.target());
        Attribute key = association.foreignKey();
        return target != null && key.reachesClients() && (association.isOwner() ? own : target).contains(key);
    }

    private static String describe(WireType type) {
        if (type instanceof WireType.Choice choice) {
            return choice.names().stream()
                    .map(Text::json)
                    .collect(Collectors.joining(",", "{\"type\":\"enum\",\"values\":[", "]}"));
        }
        if (type instanceof WireType.ListOf list) {
            return "{\"type\":\"list\",\"of\":" + describe(list.element()) + "}";
        }
        if (type instanceof WireType.MapOf map) {
            return "{\"type\":\"map\",\"of\":" + describe(map.value()) + "}";
        }
        if (type instanceof WireType.Struct struct) {
            return "{\"type\":\"object\",\"attributes\":"
                    + object(struct.members().entrySet().stream(), Map.Entry::getKey, each -> describe(each.getValue()))
                    + "}";
        }
        WireType scalar = type == WireType.Scalar.LONG ? WireType.Scalar.INTEGER : type;
        return "{\"type\":" + Text.json(scalar.toString().toLowerCase(Locale.ROOT)) + "}";
    }

    private static <T> String object(Stream<T> members, Function<T, String> name, Function<T, String> json) {
        return members.map(member -> Text.json(name.apply(member)) + ":" + json.apply(member))
                .collect(Collectors.joining(",", "{", "}"));
    }
}
